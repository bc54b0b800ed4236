/**
 * Moves fuel costs from a mod that handles another mod's flood of entities or events to the mod that made the flood.
 *
 * A mod pays for an ordinary number of another mod's things itself. Each thing beyond that number gives it credit
 * against that mod. It can spend the credit during a call, so that it does not run out halfway. Afterwards the other mod
 * is charged, but only as much as keeps the first mod's bucket half full. So two mods that can each pay their own way
 * never pay for each other, and a mod with no flood never pays for anyone.
 */
import type { Author } from "../../engine/ecs/internal.ts";
import { LIMITS } from "./limits.ts";

/** The level that a mod's bucket is kept at, if it has the credit. */
const RESERVE = LIMITS.fuelBucket / 2;

/** What a mod has handled of one other mod's in this tick. */
interface TickTotals {
  events: number;
  /** The fuel that has been moved to the other mod for its entities. */
  movedForEntities: number;
}

/** The credit that the latest call has against one other mod. */
interface Claim {
  /** How many of that mod's things the call handled. */
  count: number;
  forEntities: number;
  forEvents: number;
}

/** One mod's credit against the others. Nothing in it outlasts a tick, so snapshots leave it out. */
export class CostSharing {
  readonly #self: Author;
  readonly #totals = new Map<Author, TickTotals>();
  readonly #claims = new Map<Author, Claim>();
  /** How many things the latest call handled, whoever they belong to. */
  #handled = 0;

  constructor(self: Author) {
    this.#self = self;
  }

  get hasCredit(): boolean {
    return this.#claims.size > 0;
  }

  startTick(): void {
    if (this.#totals.size > 0) this.#totals.clear();
    this.startCall();
  }

  /** A call's credit also covers applying its commands, so it lasts until the next call. */
  startCall(): void {
    if (this.#claims.size > 0) this.#claims.clear();
    this.#handled = 0;
  }

  /** Records that the call handles `count` of the owner's `total` entities, and returns the new credit. */
  addEntities(owner: Author, count: number, total: number): number {
    this.#handled += count;
    if (total <= LIMITS.ordinaryEntities || !this.#canPay(owner)) return 0;
    const claim = this.#claimOn(owner, count);
    // However often they are visited, the owner pays for each of its entities only once in a tick.
    const left = (total - LIMITS.ordinaryEntities) * LIMITS.sharedFuel - this.#totalsOf(owner).movedForEntities;
    const credit = Math.max(0, Math.min(count * LIMITS.sharedFuel, left - claim.forEntities));
    claim.forEntities += credit;
    return credit;
  }

  /** Records that the call handles events that a mod caused, and returns the new credit. */
  addEvents(cause: Author, count: number): number {
    this.#handled += count;
    if (!this.#canPay(cause)) return 0;
    const excess = Math.min(count, (this.#totalsOf(cause).events += count) - LIMITS.ordinaryEvents);
    if (excess <= 0) return 0;
    this.#claimOn(cause, excess).forEvents += excess * LIMITS.sharedFuel;
    return excess * LIMITS.sharedFuel;
  }

  /**
   * Shares out a cost that has left the mod's bucket at `level`, in proportion to the things that the call handled. It
   * returns the fuel that the other mods have paid. They pay nothing if the mod would run out even so.
   */
  share(cost: number, level: number): number {
    const payments: [owner: Author, claim: Claim, fuel: number][] = [];
    let total = 0;
    for (const [owner, claim] of this.#claims) {
      const part = Math.ceil(cost * claim.count / this.#handled);
      const fuel = Math.min(part, claim.forEntities + claim.forEvents, RESERVE - level - total);
      if (fuel <= 0) continue;
      payments.push([owner, claim, fuel]);
      total += fuel;
    }
    if (level + total < 0) return 0;
    for (const [owner, claim, fuel] of payments) {
      const forEvents = Math.min(fuel, claim.forEvents);
      claim.forEvents -= forEvents;
      claim.forEntities -= fuel - forEvents;
      this.#totalsOf(owner).movedForEntities += fuel - forEvents;
      owner.supervisor!.charge(fuel, this.#self);
    }
    return total;
  }

  #canPay(author: Author): boolean {
    return author !== this.#self && author.supervisor !== undefined;
  }

  #claimOn(owner: Author, count: number): Claim {
    const claim = this.#claims.getOrInsertComputed(owner, () => ({ count: 0, forEntities: 0, forEvents: 0 }));
    claim.count += count;
    return claim;
  }

  #totalsOf(owner: Author): TickTotals {
    return this.#totals.getOrInsertComputed(owner, () => ({ events: 0, movedForEntities: 0 }));
  }
}
