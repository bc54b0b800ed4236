import type { Request } from "./api/ports.ts";
import type { Time } from "./api/time.ts";
import { WorldAccess } from "./api/world_access.ts";
import { Core, type Service } from "./core/core.ts";
import { WorldSnapshot } from "./core/snapshot.ts";
import type { Random } from "../math/random.ts";
import type { Entity } from "./entity.ts";
import { checkKeys, describe, EcsError } from "./error.ts";

/** What a {@link World} is made with. */
export interface WorldOptions<X> {
  /** Seeds `random`. It is 0 by default. */
  readonly seed?: number;
  /** Makes what every context has beside the usual. */
  readonly extend?: (request: Request) => X;
  /** Is told of harmless mistakes, such as despawning an entity twice. By default they go to `console.warn`. */
  readonly onWarning?: (message: string) => void;
}

/** Entities, resources and the systems that run on them, at 60 ticks a second. Worlds share nothing. */
export class World<X = unknown> extends WorldAccess<X> {
  readonly #core: Core;

  /** @internal The inside of a world, for the code that hosts mods in it. */
  static coreOf<X>(world: World<X>): Core {
    return world.#core;
  }

  /** Makes an empty world. */
  constructor(options: WorldOptions<X> = {}) {
    checkKeys("make a world", options, ["seed", "extend", "onWarning"]);
    const { seed = 0, extend, onWarning = (message) => console.warn(message) } = options;
    if (!Number.isFinite(seed)) throw new EcsError("invalid", `Cannot make a world: the seed is ${describe(seed)}`);
    const core = new Core(seed, onWarning);
    super(core.backend);
    this.#core = core;
    core.backend.extras = extend?.((service, input) => core.request(service, input)) ?? {};
  }

  /** The clock. Between steps, `tick` is the one that runs next. */
  get time(): Time {
    return this.#core.time;
  }

  /** The seeded random source that the world's own systems share. */
  get random(): Random {
    return this.#core.backend.random;
  }

  /** Grows with each system, command and restore, so that a cache can tell that the world may have changed. */
  get revision(): number {
    return this.#core.executor.serial;
  }

  /** Runs the `"startup"` stage, unless it has run. The first `step` does this by itself. */
  startUp(): void {
    this.#core.startUp();
  }

  /** Runs one tick. */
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

  /** Provides a service, which `extend` can wrap for the context. Mods can call it too, and pay what it charges. */
  provide(name: string, service: Service): void {
    this.#core.services.set(name, service);
  }

  /** Charges the mod that spawned the entity, if one did, for work that the entity caused. A unit is about 5 ns. */
  chargeFor(entity: Entity, fuel: number): void {
    this.#core.entities.scopeOf(entity)?.author.supervisor?.charge(fuel);
  }
}
