import { type Entity, read } from "../../ecs/mod.ts";
import { Transform, Velocity } from "../../physics/components.ts";
import type { ButtonMask } from "../../protocol/buttons.ts";
import type { GameWorld } from "../arena.ts";
import { clamp } from "../limits.ts";
import { Round } from "../round/components.ts";
import { TICK_SECONDS } from "../ticks.ts";
import { Agility, Alive, Fish, Pad, Steered } from "./components.ts";
import { Gait, stateOf } from "./gait.ts";
import { type Confusion, type Motion, obeyed, SIDEWAYS } from "./motion.ts";
import { rosterOf } from "./roster.ts";

const CLEAR_HEADED: Readonly<Confusion> = { mirrored: false, blocked: 0, forced: 0 };
const LONGEST_COUNTDOWN = 1e9;

/** Reads the motion of a world's fish between ticks. It changes nothing in the world. */
export class MotionWatch {
  readonly #last: (Motion | undefined)[] = [];

  /** Each seat's motion. A fish that a mod has taken apart has none until it is rebuilt. */
  look(world: GameWorld): readonly (Readonly<Motion> | undefined)[] {
    const locked = new Set(world.query(read(Steered)).map(([{ by, locks }]) => locks ? by : null));
    const { phase, countdown: seconds } = world.resource(Round)!;
    const countdown = phase === "countdown" ? clamp(Math.ceil(seconds / TICK_SECONDS - 1e-4), 1, LONGEST_COUNTDOWN) : 0;
    return rosterOf(world).map((entity, seat) => {
      const body = bodyOf(world, entity);
      if (!body) return this.#last[seat] = undefined;
      const last = this.#last[seat];
      const motion = { ...body, ...CLEAR_HEADED, locked: locked.has(entity), countdown };
      // Only a tick in which the engine passed the buttons on says anything about what mods do to them.
      if (last && isFree(last) && isFree(motion)) Object.assign(motion, learn(last, body.buttons, body.held));
      return this.#last[seat] = motion;
    });
  }
}

function bodyOf(world: GameWorld, entity: Entity): Omit<Motion, keyof Confusion | "locked" | "countdown"> | undefined {
  const [transform, velocity] = [world.get(entity, Transform), world.get(entity, Velocity)];
  const [fish, gait] = [world.get(entity, Fish), world.get(entity, Gait)];
  const [agility, pad] = [world.get(entity, Agility), world.get(entity, Pad)];
  if (!transform || !velocity || !fish || !gait || !agility || !pad) return undefined;
  const alive = world.has(entity, Alive);
  return { ...stateOf(transform, velocity, fish, gait), ...agility, alive, buttons: pad.buttons };
}

function isFree({ alive, locked, countdown }: Motion): boolean {
  return alive && !locked && countdown === 0;
}

/** Mods are code that a client cannot run, so their effect on the controls is guessed from what the buttons last did. */
function learn(known: Readonly<Confusion>, buttons: ButtonMask, done: ButtonMask): Confusion {
  const forced = known.forced & done;
  const asked = forced & SIDEWAYS ? 0 : obeyed(buttons);
  const mirrored = asked & SIDEWAYS && done & SIDEWAYS ? ((asked ^ done) & SIDEWAYS) !== 0 : known.mirrored;
  const meant = obeyed(buttons, { mirrored, blocked: 0, forced });
  const failed = meant & ~done;
  // One button that works again is taken as a sign that they all do.
  const stillBlocked = meant & done & known.blocked ? 0 : known.blocked;
  return {
    mirrored,
    blocked: stillBlocked | failed | (failed & SIDEWAYS && SIDEWAYS),
    forced: forced | (done & ~meant),
  };
}
