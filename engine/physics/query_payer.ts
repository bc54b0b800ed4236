/** Splits the cost of one query, or of one entity's contacts, between the caller and the owners of the colliders. */
import type { Author } from "../ecs/internal.ts";
import type { Entity } from "../ecs/mod.ts";
import type { ChargeFuel } from "../geometry/collide.ts";
import type { Shape } from "../geometry/shape.ts";
import type { PhysicsBudget } from "./budget.ts";
import { type FuelPayer, runWithLimit } from "./fuel_payer.ts";

/** The most that the caller pays for each other mod's colliders. It covers about 25 circles, or 3 small polygons. */
const CALLER_SHARE = 10_000;
/** The caller's share grows by this much for each number in the `data` of its own shape, up to `MAX_CALLER_SHARE`. */
const CALLER_SHARE_PER_NUMBER = 2_500;
const MAX_CALLER_SHARE = 500_000;
/** A mod with more entities than this has very many, and the caller pays only a tenth of the share for them. */
const MANY_ENTITIES = 500;

/**
 * The caller pays in full for terrain, and for its own colliders and the game's. For another mod's colliders it pays up
 * to a fixed share, and their owner pays the rest. So many or costly colliders cannot use up the caller's fuel, and a
 * few ordinary ones cost their owner nothing, however often they are queried.
 */
export class QueryPayer implements FuelPayer {
  /** The mods that could not pay for all the tests of their colliders, so that some were skipped. */
  readonly skippedOwners: Author[] = [];
  readonly #budget: PhysicsBudget;
  readonly #caller: Author | undefined;
  readonly #charge: ChargeFuel;
  readonly #chargeShare: ChargeFuel;
  /** How much the caller has paid for each other mod's colliders. Most queries never need the map. */
  #paid: Map<Author, number> | undefined;
  #share = CALLER_SHARE;

  /** Both functions charge the caller. `chargeShare` is the one for work on other mods' colliders. */
  constructor(budget: PhysicsBudget, caller: Author | undefined, charge: ChargeFuel, chargeShare: ChargeFuel = charge) {
    this.#budget = budget;
    this.#caller = caller;
    this.#charge = charge;
    this.#chargeShare = chargeShare;
  }

  noteShape({ data }: Shape): void {
    this.#share = Math.min(MAX_CALLER_SHARE, this.#share + CALLER_SHARE_PER_NUMBER * data.length);
  }

  attempt<T>(entity: Entity | null, work: (charge: ChargeFuel) => T, second?: Entity): T | undefined {
    const owner = this.#otherModOf(entity) ?? this.#otherModOf(second ?? null);
    try {
      if (!owner) return work(this.#charge);
      if (this.skippedOwners.includes(owner)) return undefined;
      return runWithLimit(this.#shareLeft(owner) + this.#budget.leftForOthers(owner), work, (fuel, wasCancelled) => {
        if (wasCancelled) this.skippedOwners.push(owner);
        this.#chargeShare(this.#split(owner, fuel, wasCancelled));
      });
    } finally {
      this.chargeUnpaid();
    }
  }

  /** Charges for the work in the budget's `unpaid`, which this query has caused. */
  chargeUnpaid(): void {
    let own = 0;
    let share = 0;
    this.#budget.unpaid.collect((author, fuel) => {
      if (this.#isOtherMod(author)) share += this.#split(author, fuel, false);
      else own += fuel;
    });
    if (share > 0) this.#chargeShare(share);
    if (own > 0) this.#charge(own);
  }

  /** Charges the owner for its part of some work that has been done, and returns the caller's part. */
  #split(owner: Author, fuel: number, wasCancelled: boolean): number {
    const share = Math.min(fuel, this.#shareLeft(owner));
    (this.#paid ??= new Map()).set(owner, (this.#paid.get(owner) ?? 0) + share);
    if (share === fuel && !wasCancelled) return share;
    // Work that cannot be skipped may pass the owner's limit. Only an owner with very many entities pays beyond it.
    const limit = owner.entities > MANY_ENTITIES ? Infinity : this.#budget.leftForOthers(owner);
    const ownerPart = Math.min(fuel - share, limit);
    this.#budget.spendForOthers(owner, ownerPart, wasCancelled);
    return fuel - ownerPart;
  }

  #shareLeft(owner: Author): number {
    const share = owner.entities > MANY_ENTITIES ? this.#share / 10 : this.#share;
    return share - (this.#paid?.get(owner) ?? 0);
  }

  #otherModOf(entity: Entity | null): Author | undefined {
    const author = this.#budget.authorOf(entity);
    return author && this.#isOtherMod(author) ? author : undefined;
  }

  #isOtherMod(author: Author): boolean {
    return author !== this.#caller && author.supervisor !== undefined;
  }
}
