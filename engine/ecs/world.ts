/** The public `World` class, which wraps the internal `Core` and adds stepping and snapshots to `WorldAccess`. */
import type { Time } from "./api/time.ts";
import { WorldAccess } from "./api/world_access.ts";
import { Core } from "./core/core.ts";
import { WorldSnapshot } from "./core/snapshot.ts";
import type { Random } from "../math/random.ts";
import { checkKeys, describe, EcsError } from "./error.ts";

/** The options of a new {@link World}. */
export interface WorldOptions {
  /** Seeds `random`. It is 0 by default. */
  readonly seed?: number;
  /** Receives warnings about harmless mistakes, such as despawning an entity twice. The default is `console.warn`. */
  readonly onWarning?: (message: string) => void;
}

/** Each world's core. It is not a member of `World`, because every member of that class is public API. */
const cores = new WeakMap<object, Core>();

/**
 * Entities, resources and the systems that run on them, at 60 ticks a second. Worlds share no state. A mod does not
 * need one to play in the match, but may create its own.
 *
 * @example
 * ```ts
 * const scratch = new World({ seed: 1 });
 * const ball = scratch.spawn(Velocity({ x: 10 }));
 * scratch.addSystem({
 *   name: "slow-down",
 *   queries: { moving: query(write(Velocity)) },
 *   run: ({ moving }) => moving.each((velocity) => velocity.x *= 0.5),
 * });
 * scratch.step();
 * console.log(scratch.get(ball, Velocity)?.x); // 5
 * ```
 */
export class World<X = unknown> extends WorldAccess<X> {
  readonly #core: Core;

  /** Makes an empty world. */
  constructor(options: WorldOptions = {}) {
    checkKeys("make a world", options, ["seed", "onWarning"]);
    const { seed = 0, onWarning = (message) => console.warn(message) } = options;
    if (!Number.isFinite(seed)) throw new EcsError("invalid", `Cannot make a world: the seed is ${describe(seed)}`);
    const core = new Core(seed, onWarning);
    super(core.backend);
    this.#core = core;
    cores.set(this, core);
  }

  /** The clock. Between steps, `tick` is the one that runs next. */
  get time(): Time {
    return this.#core.time;
  }

  /** The seeded random source that the world's own systems share. */
  get random(): Random {
    return this.#core.backend.random;
  }

  /** Runs one tick. The first step runs the `"startup"` stage before it. */
  step(): void {
    this.#core.step();
  }

  /** Copies the entities, resources, systems, local state, buffered events, clock and random source. */
  snapshot(): WorldSnapshot {
    return new WorldSnapshot(this.#core);
  }

  /** Restores a snapshot of this world, which may be from an earlier or a later tick. No hook or observer runs. */
  restore(snapshot: WorldSnapshot): void {
    if (!(snapshot instanceof WorldSnapshot)) {
      throw new EcsError("invalid", `Cannot restore the world: expected a snapshot, got ${describe(snapshot)}`);
    }
    snapshot.restoreInto(this.#core);
  }
}

/** Returns a world's internal state, for the game and for the code that hosts mods in it. */
export function coreOf<X>(world: World<X>): Core {
  return cores.get(world)!;
}
