/** Reads each fish's `Motion` from a world, so that the server can send it to clients for prediction. */
import { type Entity, read } from "../../ecs/mod.ts";
import { Transform, Velocity } from "../../physics/components.ts";
import type { ButtonMask } from "../../protocol/buttons.ts";
import type { GameWorld } from "../game_context.ts";
import { clamp } from "../limits.ts";
import { Round } from "../round/components.ts";
import { TICK_SECONDS } from "../ticks.ts";
import { Agility, Alive, Fish, HeldButtons, Steered } from "./components.ts";
import { MovementState, stateOf } from "./movement_state.ts";
import { type ControlOverrides, effectiveButtons, HORIZONTAL_BUTTONS, type Motion } from "./predicted_motion.ts";
import { rosterOf } from "./roster.ts";

const NO_OVERRIDES: Readonly<ControlOverrides> = { mirrored: false, blocked: 0, forced: 0 };
const MAX_COUNTDOWN_TICKS = 1e9;

/** It is used between ticks, and changes nothing in the world. */
export class MotionTracker {
  readonly #last: (Motion | undefined)[] = [];

  /** Each seat's motion. It is undefined for a fish that has lost components to a mod and is not rebuilt yet. */
  read(world: GameWorld): readonly (Readonly<Motion> | undefined)[] {
    const locked = new Set(world.query(read(Steered)).map(([{ by, locks }]) => locks ? by : null));
    const { phase, countdown: seconds } = world.resource(Round)!;
    const countdown = phase === "countdown"
      ? clamp(Math.ceil(seconds / TICK_SECONDS - 1e-4), 1, MAX_COUNTDOWN_TICKS)
      : 0;
    return rosterOf(world).map((entity, seat) => {
      const body = bodyOf(world, entity);
      if (!body) return this.#last[seat] = undefined;
      const last = this.#last[seat];
      const motion = { ...body, ...NO_OVERRIDES, locked: locked.has(entity), countdown };
      // Overrides can be inferred only from a tick in which the player's buttons reached the fish.
      if (last && isControllable(last) && isControllable(motion)) {
        Object.assign(motion, inferOverrides(last, body.buttons, body.held));
      }
      return this.#last[seat] = motion;
    });
  }
}

function bodyOf(
  world: GameWorld,
  entity: Entity,
): Omit<Motion, keyof ControlOverrides | "locked" | "countdown"> | undefined {
  const [transform, velocity] = [world.get(entity, Transform), world.get(entity, Velocity)];
  const [fish, movement] = [world.get(entity, Fish), world.get(entity, MovementState)];
  const [agility, input] = [world.get(entity, Agility), world.get(entity, HeldButtons)];
  if (!transform || !velocity || !fish || !movement || !agility || !input) return undefined;
  const alive = world.has(entity, Alive);
  return { ...stateOf(transform, velocity, fish, movement), ...agility, alive, buttons: input.buttons };
}

function isControllable({ alive, locked, countdown }: Motion): boolean {
  return alive && !locked && countdown === 0;
}

/**
 * Guesses how mods change a fish's controls, by comparing the player's `buttons` with those that were `applied`. A
 * client cannot run the mods' code, so it predicts with this guess.
 */
function inferOverrides(known: Readonly<ControlOverrides>, buttons: ButtonMask, applied: ButtonMask): ControlOverrides {
  const forced = known.forced & applied;
  const asked = forced & HORIZONTAL_BUTTONS ? 0 : effectiveButtons(buttons);
  const mirrored = asked & HORIZONTAL_BUTTONS && applied & HORIZONTAL_BUTTONS
    ? ((asked ^ applied) & HORIZONTAL_BUTTONS) !== 0
    : known.mirrored;
  const expected = effectiveButtons(buttons, { mirrored, blocked: 0, forced });
  const failed = expected & ~applied;
  // If one blocked button works again, assume that they all do.
  const stillBlocked = expected & applied & known.blocked ? 0 : known.blocked;
  return {
    mirrored,
    blocked: stillBlocked | failed | (failed & HORIZONTAL_BUTTONS && HORIZONTAL_BUTTONS),
    forced: forced | (applied & ~expected),
  };
}
