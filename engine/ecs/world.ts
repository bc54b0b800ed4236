import type { Time } from "./api/time.ts";
import { WorldAccess } from "./api/world_access.ts";
import { Core } from "./core/core.ts";
import { WorldSnapshot } from "./core/snapshot.ts";
import type { Random } from "../math/random.ts";
import { checkKeys, describe, EcsError } from "./error.ts";

/** What a {@link World} is made with. */
export interface WorldOptions {
  /** Seeds `random`. It is 0 by default. */
  readonly seed?: number;
  /** Is told of harmless mistakes, such as despawning an entity twice. By default they go to `console.warn`. */
  readonly onWarning?: (message: string) => void;
}

/** A world gives no way in of its own, because all its members are promised to users. */
const cores = new WeakMap<object, Core>();

/** Entities, resources and the systems that run on them, at 60 ticks a second. Worlds share nothing. */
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

  /** Goes back, or forward, to a snapshot of this world. No hook or observer fires. */
  restore(snapshot: WorldSnapshot): void {
    if (!(snapshot instanceof WorldSnapshot)) {
      throw new EcsError("invalid", `Cannot restore the world: expected a snapshot, got ${describe(snapshot)}`);
    }
    snapshot.restoreInto(this.#core);
  }
}

/** The inside of a world, for the game and for the code that hosts mods in it. */
export function coreOf<X>(world: World<X>): Core {
  return cores.get(world)!;
}
