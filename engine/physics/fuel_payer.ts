/** How physics work is charged in fuel: the interface that queries charge through, and the limit on a single query. */
import { EcsError, type Entity } from "../ecs/mod.ts";
import type { ChargeFuel } from "../geometry/collide.ts";
import type { Shape } from "../geometry/shape.ts";

/** The maximum fuel for one query, and for one author's entities in one tick: about 10 ms. */
export const MAX_PHYSICS_FUEL = 2_000_000;

/** Decides who is charged for each piece of a query's work. */
export interface FuelPayer {
  /**
   * Runs `work`, which concerns `entity` (or none, if null) and perhaps a `second` one. Returns undefined if there was
   * not enough fuel for it.
   */
  attempt<T>(entity: Entity | null, work: (charge: ChargeFuel) => T, second?: Entity): T | undefined;
  /** Is told of the shape that the query tests colliders against, since a complex one makes every test cost more. */
  noteShape?(shape: Shape): void;
}

const OUT_OF_FUEL = Symbol("out of fuel");

/**
 * Runs `work`, and cancels it if it asks for more than `limit` fuel, in which case the result is undefined. Then calls
 * `pay` with the fuel that it was given.
 */
export function runWithLimit<T>(
  limit: number,
  work: (charge: ChargeFuel) => T,
  pay: (fuel: number, wasCancelled: boolean) => void,
): T | undefined {
  let used = 0;
  let wasCancelled = false;
  try {
    return work((fuel) => {
      if (used + fuel <= limit) return void (used += fuel);
      wasCancelled = true;
      throw OUT_OF_FUEL;
    });
  } catch (error) {
    if (!wasCancelled || error !== OUT_OF_FUEL) throw error;
    return undefined;
  } finally {
    pay(used, wasCancelled);
  }
}

/** Wraps `charge` so that it throws once a query has used more than `MAX_PHYSICS_FUEL`, before it stalls the game. */
export function withQueryLimit(charge: ChargeFuel, action: string): ChargeFuel {
  let used = 0;
  return (fuel) => {
    charge(fuel);
    if ((used += fuel) <= MAX_PHYSICS_FUEL) return;
    const cure = "Use simpler shapes, a smaller area or a filter";
    throw new EcsError("limit", `Cannot ${action}: one query may take at most ${MAX_PHYSICS_FUEL} fuel. ${cure}`);
  };
}
