/** How physics work is charged in fuel: the interface that queries charge through, and the limit on a single query. */
import { EcsError, type Entity } from "../ecs/mod.ts";
import type { ChargeFuel } from "../geometry/collide.ts";

/** The maximum fuel for one query, and for one author's entities in one tick: about 10 ms. */
export const MAX_PHYSICS_FUEL = 2_000_000;

/** Decides who is charged for each piece of a query's work. */
export interface FuelPayer {
  /** Runs `work`, which concerns `entity` (or none, if null). Returns undefined if there was not enough fuel for it. */
  attempt<T>(entity: Entity | null, work: (charge: ChargeFuel) => T): T | undefined;
}

/** A payer that sends every cost to the same `charge`, whichever entity it concerns. */
export function singlePayer(charge: ChargeFuel): FuelPayer {
  return { attempt: (_entity, work) => work(charge) };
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
