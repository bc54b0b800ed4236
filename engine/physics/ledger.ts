import type { Author } from "../ecs/core/author.ts";
import { EcsError, type Entity, World } from "../ecs/mod.ts";
import type { Charge } from "../geometry/collide.ts";

/** The most fuel for one query, and for one author's entities in one tick: about 10 ms. */
const ALLOWANCE = 2_000_000;

/** Pays for the work of a query. */
export interface Payer {
  /** Does work that concerns an entity, or none, and gives undefined if it could not be paid for. */
  attempt<T>(entity: Entity | null, work: (charge: Charge) => T): T | undefined;
}

const OVERDRAWN = Symbol("overdrawn");

/**
 * Bills the engine's own physics work to the authors of the entities that cause it. Once an author is past the
 * allowance, that author's costly work is left undone until the next tick, and everyone else's goes on.
 */
export class Ledger implements Payer {
  readonly #world: World;
  readonly #spent = new Map<Author | undefined, number>();
  readonly #warned = new Set<Author>();
  #anyOverdrawn = false;

  constructor(world: World) {
    this.#world = world;
  }

  startTick(): void {
    if (this.#spent.size > 0) this.#spent.clear();
    this.#anyOverdrawn = false;
  }

  isOverdrawn(entity: Entity): boolean {
    return this.#anyOverdrawn && this.#left(entity) < 0;
  }

  /** Records work that has been done. What the program asks between ticks does not add up, and costs mods nothing. */
  bill(entity: Entity | null, fuel: number): void {
    if (!World.coreOf(this.#world).executor.busy) return;
    const author = this.#authorOf(entity);
    const spent = (this.#spent.get(author) ?? 0) + fuel;
    this.#spent.set(author, spent);
    if (spent > ALLOWANCE) this.#overdraw(author);
    if (entity !== null) this.#world.chargeFor(entity, fuel);
  }

  attempt<T>(entity: Entity | null, work: (charge: Charge) => T): T | undefined {
    const left = this.#left(entity);
    if (left < 0) return undefined;
    let used = 0;
    try {
      return work((fuel) => {
        if ((used += fuel) > left) throw OVERDRAWN;
      });
    } catch (error) {
      if (error !== OVERDRAWN) throw error;
      return undefined;
    } finally {
      this.bill(entity, used);
    }
  }

  #overdraw(author: Author | undefined): void {
    this.#anyOverdrawn = true;
    if (!author?.supervisor || this.#warned.has(author)) return;
    this.#warned.add(author);
    author.supervisor.log(
      "warn",
      `Its bodies and colliders needed more than ${ALLOWANCE} fuel of physics in one tick, so some were skipped. ` +
        "Use fewer or simpler shapes, or keep them apart with CollisionLayers.",
    );
  }

  #left(entity: Entity | null): number {
    return ALLOWANCE - (this.#spent.get(this.#authorOf(entity)) ?? 0);
  }

  #authorOf(entity: Entity | null): Author | undefined {
    return entity === null ? undefined : World.coreOf(this.#world).entities.scopeOf(entity)?.author;
  }
}

/** A payer for whom one account pays for everything. */
export function onAccount(charge: Charge): Payer {
  return { attempt: (_entity, work) => work(charge) };
}

/** Passes charges on, and ends with an error a query that would hold up the match. */
export function capped(charge: Charge, action: string): Charge {
  let used = 0;
  return (fuel) => {
    charge(fuel);
    if ((used += fuel) <= ALLOWANCE) return;
    const cure = "Use simpler shapes, a smaller area or a filter";
    throw new EcsError("limit", `Cannot ${action}: one query may take at most ${ALLOWANCE} fuel. ${cure}`);
  };
}
