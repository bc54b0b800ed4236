import { EcsError, type Entity } from "../ecs/mod.ts";
import type { ChargeFuel } from "../geometry/collide.ts";

/** The most fuel for one query, and for one author's entities in one tick: about 10 ms. */
export const MAX_PHYSICS_FUEL = 2_000_000;

/** Pays for the work of a query. */
export interface FuelPayer {
  /** Does work that concerns an entity, or none, and gives undefined if it could not be paid for. */
  attempt<T>(entity: Entity | null, work: (charge: ChargeFuel) => T): T | undefined;
}

/** A payer for whom one account pays for everything. */
export function singlePayer(charge: ChargeFuel): FuelPayer {
  return { attempt: (_entity, work) => work(charge) };
}

/** Passes charges on, and ends with an error a query that would hold up the match. */
export function withQueryLimit(charge: ChargeFuel, action: string): ChargeFuel {
  let used = 0;
  return (fuel) => {
    charge(fuel);
    if ((used += fuel) <= MAX_PHYSICS_FUEL) return;
    const cure = "Use simpler shapes, a smaller area or a filter";
    throw new EcsError("limit", `Cannot ${action}: one query may take at most ${MAX_PHYSICS_FUEL} fuel. ${cure}`);
  };
}
