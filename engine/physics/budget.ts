/** The limit on how much physics work each mod's entities may cause in one tick. */
import { type Author, type Core, coreOf } from "../ecs/internal.ts";
import type { Entity, World } from "../ecs/mod.ts";
import type { ChargeFuel } from "../geometry/collide.ts";
import { type FuelPayer, MAX_PHYSICS_FUEL } from "./fuel_payer.ts";

/** The fuel that one author's entities have cost in this tick. */
interface Account {
  readonly author: Author | undefined;
  spent: number;
  warned: boolean;
}

const OVER_BUDGET = Symbol("overdrawn");

/**
 * Charges the engine's own physics work to the author (usually a mod) of the entity that causes it. Once an author has
 * spent `MAX_PHYSICS_FUEL`, its expensive work is skipped until the next tick. Other authors are not affected.
 */
export class PhysicsBudget implements FuelPayer {
  readonly #core: Core;
  /** Pays for work that concerns no entity, or an entity with no author. */
  readonly #sharedAccount: Account = { author: undefined, spent: 0, warned: false };
  readonly #accounts = new Map<Author, Account>();
  #anyOverBudget = false;

  constructor(world: World) {
    this.#core = coreOf(world);
  }

  startTick(): void {
    this.#sharedAccount.spent = 0;
    for (const account of this.#accounts.values()) account.spent = 0;
    this.#anyOverBudget = false;
  }

  isOverBudget(entity: Entity): boolean {
    return this.#anyOverBudget && this.#accountOf(entity).spent > MAX_PHYSICS_FUEL;
  }

  /** Charges an entity's author for work that has already been done. */
  charge(entity: Entity, fuel: number): void {
    this.#addSpent(this.#accountOf(entity), fuel);
  }

  attempt<T>(entity: Entity | null, work: (charge: ChargeFuel) => T): T | undefined {
    const account = this.#accountOf(entity);
    const left = MAX_PHYSICS_FUEL - account.spent;
    if (left < 0) return undefined;
    let used = 0;
    try {
      return work((fuel) => {
        if ((used += fuel) > left) throw OVER_BUDGET;
      });
    } catch (error) {
      if (error !== OVER_BUDGET) throw error;
      return undefined;
    } finally {
      this.#addSpent(account, used);
    }
  }

  /** Queries that the embedding program makes between ticks are not added to any account, and cost mods nothing. */
  #addSpent(account: Account, fuel: number): void {
    if (!this.#core.executor.busy) return;
    if ((account.spent += fuel) > MAX_PHYSICS_FUEL) this.#markOverBudget(account);
    account.author?.supervisor?.charge(fuel);
  }

  #markOverBudget(account: Account): void {
    this.#anyOverBudget = true;
    if (account.warned) return;
    account.warned = true;
    account.author?.supervisor?.log(
      "warn",
      `Its bodies and colliders needed more than ${MAX_PHYSICS_FUEL} fuel of physics in one tick, so some were skipped. ` +
        "Use fewer or simpler shapes, or keep them apart with CollisionLayers.",
    );
  }

  #accountOf(entity: Entity | null): Account {
    const author = entity === null ? undefined : this.#core.entities.scopeOf(entity)?.author;
    if (!author) return this.#sharedAccount;
    let account = this.#accounts.get(author);
    if (!account) this.#accounts.set(author, account = { author, spent: 0, warned: false });
    return account;
  }
}
