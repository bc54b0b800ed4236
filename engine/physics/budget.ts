/** The limits on how much physics work each mod's entities may cause in one tick. */
import type { Author, Core } from "../ecs/internal.ts";
import type { Entity } from "../ecs/mod.ts";
import type { ChargeFuel } from "../geometry/collide.ts";
import { type FuelPayer, MAX_PHYSICS_FUEL, runWithLimit } from "./fuel_payer.ts";
import { UnpaidFuel } from "./unpaid_fuel.ts";

/**
 * The most that a mod pays in one tick for the tests of its colliders that other authors ask for. It is half of a
 * tick's fuel, so that those tests alone cannot use up the mod's fuel.
 */
const MAX_FUEL_FOR_OTHERS = 1_000_000;

const SKIPPED_WARNING =
  `Its bodies and colliders needed more than ${MAX_PHYSICS_FUEL} fuel of physics in one tick, or ` +
  `more than ${MAX_FUEL_FOR_OTHERS} for other mods' queries and contacts, so some were skipped. ` +
  "Use fewer or simpler shapes, or keep them apart with CollisionLayers.";

/** The fuel that is left for one purpose in this tick. It is -1 once some work has been refused. */
interface Account {
  /** For the engine's work on the author's bodies, contacts and hazards. */
  own: number;
  /** For other authors' queries and contacts that test the author's colliders. */
  forOthers: number;
}

/**
 * Charges physics work to the author (usually a mod) of the entity that causes it. Once an author has spent
 * `MAX_PHYSICS_FUEL`, its expensive work is skipped until the next tick. Other authors are not affected.
 */
export class PhysicsBudget implements FuelPayer {
  readonly unpaid: UnpaidFuel;
  readonly #core: Core;
  /** The key is undefined for work that concerns no entity. */
  #accounts = new Map<Author | undefined, Account>();
  #anyOverBudget = false;

  constructor(core: Core) {
    this.#core = core;
    this.unpaid = new UnpaidFuel(core);
    core.snapshotHooks.push(() => {
      const saved = copyOf(this.#accounts);
      return () => {
        this.#accounts = copyOf(saved);
        this.#anyOverBudget = true;
      };
    });
  }

  startTick(): void {
    for (const account of this.#accounts.values()) {
      account.own = MAX_PHYSICS_FUEL;
      account.forOthers = MAX_FUEL_FOR_OTHERS;
    }
    this.#anyOverBudget = false;
  }

  /** The author of an entity, if there is one and it has not been despawned. */
  authorOf(entity: Entity | null): Author | undefined {
    return entity === null ? undefined : this.#core.entities.scopeOf(entity)?.author;
  }

  isOverBudget(entity: Entity): boolean {
    return this.#anyOverBudget && this.#accountOf(this.authorOf(entity)).own < 0;
  }

  /** Charges an entity's author for work that has already been done. */
  charge(entity: Entity, fuel: number): void {
    this.#spend(this.authorOf(entity), fuel, false);
  }

  attempt<T>(entity: Entity | null, work: (charge: ChargeFuel) => T): T | undefined {
    const author = this.authorOf(entity);
    const left = this.#accountOf(author).own;
    if (left < 0) return undefined;
    return runWithLimit(left, work, (fuel, wasCancelled) => {
      this.#spend(author, fuel, wasCancelled);
      this.chargeOwners();
    });
  }

  /** Charges each author for its part of `unpaid`. That work cannot be skipped, so it does not count towards a limit. */
  chargeOwners(): void {
    this.unpaid.collect(this.chargeAuthor);
  }

  /** Queries that the embedding program makes between ticks cost mods nothing. */
  readonly chargeAuthor = (author: Author | undefined, fuel: number): void => {
    if (this.#core.executor.busy) author?.supervisor?.charge(fuel);
  };

  /** The fuel that an author can still pay in this tick for other authors' tests of its colliders. */
  leftForOthers(author: Author): number {
    return author.retired ? 0 : Math.max(0, this.#accountOf(author).forOthers);
  }

  /** Charges an author for another author's test of its colliders. */
  spendForOthers(author: Author, fuel: number, wasCancelled: boolean): void {
    const account = this.#accountOf(author);
    account.forOthers = wasCancelled ? -1 : account.forOthers - fuel;
    this.chargeAuthor(author, fuel);
    if (wasCancelled) this.#warn(author);
  }

  #spend(author: Author | undefined, fuel: number, wasCancelled: boolean): void {
    const account = this.#accountOf(author);
    account.own = wasCancelled ? -1 : account.own - fuel;
    this.chargeAuthor(author, fuel);
    if (account.own >= 0) return;
    this.#anyOverBudget = true;
    this.#warn(author);
  }

  #warn(author: Author | undefined): void {
    if (this.#core.executor.busy) author?.supervisor?.warnOnce("physics budget", SKIPPED_WARNING);
  }

  /** Between ticks, each piece of work gets a new account, so that it cannot affect the next tick. */
  #accountOf(author: Author | undefined): Account {
    const { busy } = this.#core.executor;
    let account = busy ? this.#accounts.get(author) : undefined;
    if (account) return account;
    account = { own: MAX_PHYSICS_FUEL, forOthers: MAX_FUEL_FOR_OTHERS };
    if (busy) this.#accounts.set(author, account);
    return account;
  }
}

function copyOf(accounts: ReadonlyMap<Author | undefined, Account>): Map<Author | undefined, Account> {
  return new Map(Array.from(accounts, ([author, account]) => [author, { ...account }]));
}
