/** The state and the step function with which a client predicts its own fish ahead of the server. */
import type { Terrain } from "../../map/mod.ts";
import { type ButtonMask, maskOf } from "../../protocol/buttons.ts";
import { type FishAction, type FishAgility, type FishState, stepFish } from "./movement.ts";

/** How mods appear to be changing a fish's controls, as inferred by `MotionTracker`. */
export interface ControlOverrides {
  /** Left and right are swapped. */
  mirrored: boolean;
  /** Buttons that do nothing. */
  blocked: ButtonMask;
  /** Buttons that act without being held. A direction among them overrides the player's. */
  forced: ButtonMask;
}

/** Everything needed to predict, without a world, where a player's buttons will take their fish. */
export interface Motion extends FishState, FishAgility, ControlOverrides {
  alive: boolean;
  /** Whether the player is steering another entity, so that the fish ignores the buttons. */
  locked: boolean;
  /** Ticks until the buttons begin to work. */
  countdown: number;
  /** What the player held in the previous tick. `held` is the same after the overrides. */
  buttons: ButtonMask;
}

/** Left and right together. */
export const HORIZONTAL_BUTTONS: ButtonMask = maskOf("left", "right");

/** The buttons that move a fish. */
export const MOVEMENT_BUTTONS: ButtonMask = HORIZONTAL_BUTTONS | maskOf("down", "jump", "slide");

/** Advances `motion` by a tick in which the player holds `buttons`, exactly as the game does if no mod interferes. */
export function stepMotion(motion: Motion, buttons: ButtonMask, terrain: Terrain): FishAction | null {
  if (!motion.alive) return null;
  const effective = motion.locked || motion.countdown > 0 ? 0 : effectiveButtons(buttons, motion);
  motion.held = effectiveButtons(motion.buttons, motion);
  motion.buttons = buttons;
  motion.countdown = Math.max(0, motion.countdown - 1);
  return stepFish(motion, effective, terrain, motion);
}

/** The movement buttons that take effect when a player holds `buttons`, after any overrides. */
export function effectiveButtons(buttons: ButtonMask, overrides?: Readonly<ControlOverrides>): ButtonMask {
  const { mirrored = false, blocked = 0, forced = 0 } = overrides ?? {};
  const asked = (buttons & HORIZONTAL_BUTTONS) === HORIZONTAL_BUTTONS ? buttons & ~HORIZONTAL_BUTTONS : buttons;
  const turned = mirrored && asked & HORIZONTAL_BUTTONS ? asked ^ HORIZONTAL_BUTTONS : asked;
  return (turned & MOVEMENT_BUTTONS & ~blocked & ~(forced & HORIZONTAL_BUTTONS && HORIZONTAL_BUTTONS)) | forced;
}
