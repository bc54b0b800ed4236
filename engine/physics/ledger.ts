import { type Author, type Core, coreOf } from "../ecs/internal.ts";
import type { Entity, World } from "../ecs/mod.ts";
import type { Charge } from "../geometry/collide.ts";
import { ALLOWANCE, type Payer } from "./payer.ts";

/** What one author's entities have cost in this tick. */
interface Account {
  readonly author: Author | undefined;
  spent: number;
  warned: boolean;
}

const OVERDRAWN = Symbol("overdrawn");

/**
 * Bills the engine's own physics work to the authors of the entities that cause it. Once an author is past the
 * allowance, that author's costly work is left undone until the next tick, and everyone else's goes on.
 */
export class Ledger implements Payer {
  readonly #core: Core;
  /** What concerns no entity has an account of its own. */
  readonly #common: Account = { author: undefined, spent: 0, warned: false };
  readonly #accounts = new Map<Author, Account>();
  #anyOverdrawn = false;

  constructor(world: World) {
    this.#core = coreOf(world);
  }

  startTick(): void {
    this.#common.spent = 0;
    for (const account of this.#accounts.values()) account.spent = 0;
    this.#anyOverdrawn = false;
  }

  isOverdrawn(entity: Entity): boolean {
    return this.#anyOverdrawn && this.#accountOf(entity).spent > ALLOWANCE;
  }

  /** Records work that has been done. */
  bill(entity: Entity, fuel: number): void {
    this.#debit(this.#accountOf(entity), fuel);
  }

  attempt<T>(entity: Entity | null, work: (charge: Charge) => T): T | undefined {
    const account = this.#accountOf(entity);
    const left = ALLOWANCE - account.spent;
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
      this.#debit(account, used);
    }
  }

  /** What the program asks between ticks does not add up, and costs mods nothing. */
  #debit(account: Account, fuel: number): void {
    if (!this.#core.executor.busy) return;
    if ((account.spent += fuel) > ALLOWANCE) this.#overdraw(account);
    account.author?.supervisor?.charge(fuel);
  }

  #overdraw(account: Account): void {
    this.#anyOverdrawn = true;
    if (account.warned) return;
    account.warned = true;
    account.author?.supervisor?.log(
      "warn",
      `Its bodies and colliders needed more than ${ALLOWANCE} fuel of physics in one tick, so some were skipped. ` +
        "Use fewer or simpler shapes, or keep them apart with CollisionLayers.",
    );
  }

  #accountOf(entity: Entity | null): Account {
    const author = entity === null ? undefined : this.#core.entities.scopeOf(entity)?.author;
    if (!author) return this.#common;
    let account = this.#accounts.get(author);
    if (!account) this.#accounts.set(author, account = { author, spent: 0, warned: false });
    return account;
  }
}
