import type { Terrain } from "../../map/mod.ts";
import { type ButtonMask, maskOf } from "../../protocol/buttons.ts";
import { type FishAction, type FishAgility, type FishState, stepFish } from "./movement.ts";

/** What mods have been seen to do to a fish's controls. */
export interface Confusion {
  /** Left and right are swapped. */
  mirrored: boolean;
  /** Buttons that do nothing. */
  blocked: ButtonMask;
  /** Buttons that act without being held. A direction among them overrides the player's. */
  forced: ButtonMask;
}

/** All that is needed to tell, without a world, where a player's buttons will take their fish. */
export interface Motion extends FishState, FishAgility, Confusion {
  alive: boolean;
  /** The buttons steer something else. */
  locked: boolean;
  /** Ticks until the buttons begin to work. */
  countdown: number;
  /** What the player held in the last tick. `held` is what the fish made of it. */
  buttons: ButtonMask;
}

/** Left and right together. */
export const SIDEWAYS: ButtonMask = maskOf("left", "right");

/** The buttons that move a fish. */
export const MOVING: ButtonMask = SIDEWAYS | maskOf("down", "jump", "slide");

/** Advances `motion` by a tick in which the player holds `buttons`, exactly as a match does if no mod interferes. */
export function stepMotion(motion: Motion, buttons: ButtonMask, terrain: Terrain): FishAction | null {
  if (!motion.alive) return null;
  const heeded = motion.locked || motion.countdown > 0 ? 0 : obeyed(buttons, motion);
  motion.held = obeyed(motion.buttons, motion);
  motion.buttons = buttons;
  motion.countdown = Math.max(0, motion.countdown - 1);
  return stepFish(motion, heeded, terrain, motion);
}

/** The buttons that a fish is moved by, when its player holds these. */
export function obeyed(buttons: ButtonMask, confusion?: Readonly<Confusion>): ButtonMask {
  const { mirrored = false, blocked = 0, forced = 0 } = confusion ?? {};
  const asked = (buttons & SIDEWAYS) === SIDEWAYS ? buttons & ~SIDEWAYS : buttons;
  const turned = mirrored && asked & SIDEWAYS ? asked ^ SIDEWAYS : asked;
  return (turned & MOVING & ~blocked & ~(forced & SIDEWAYS && SIDEWAYS)) | forced;
}
