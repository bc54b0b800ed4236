import { EcsError, type Entity } from "../ecs/mod.ts";
import type { Charge } from "../geometry/collide.ts";

/** The most fuel for one query, and for one author's entities in one tick: about 10 ms. */
export const ALLOWANCE = 2_000_000;

/** Pays for the work of a query. */
export interface Payer {
  /** Does work that concerns an entity, or none, and gives undefined if it could not be paid for. */
  attempt<T>(entity: Entity | null, work: (charge: Charge) => T): T | undefined;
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
