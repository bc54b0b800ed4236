/** A token bucket for one mod's fuel: it refills on each tick, and pays for the mod's calls and the host's work for it. */
import type { Author } from "../../engine/ecs/internal.ts";
import type { Sandbox } from "../sandbox/mod.ts";
import { CostSharing } from "./cost_sharing.ts";
import { LIMITS } from "./limits.ts";

/** Storing data in the world always costs fuel, so a mod's memory there is measured only after it has paid this much. */
const FUEL_BETWEEN_MEMORY_CHECKS = 1_000_000;

/** The current amount is kept in `Sandbox.fuel`, where the running guest spends it. */
export class FuelBucket {
  readonly #sandbox: Sandbox;
  readonly #sharing: CostSharing;
  #refilledAt: number;
  #paidSinceMemoryCheck = 0;
  #discountLeft: number = LIMITS.eachDiscountPerTick;
  /** The outermost call in progress: the fuel before it, the credit added since, and the discount that it has earned. */
  #call: { readonly before: number; credit: number; discount: number } | undefined;

  constructor(sandbox: Sandbox, author: Author, tick: number) {
    this.#sandbox = sandbox;
    this.#sharing = new CostSharing(author);
    this.#refilledAt = tick;
  }

  get level(): number {
    return Math.max(0, Math.min(this.#sandbox.fuel, LIMITS.fuelBucket));
  }

  /** Adds the fuel for the ticks since the last refill. Returns false if no tick has passed. */
  refill(tick: number): boolean {
    if (tick === this.#refilledAt) return false;
    this.#sandbox.fuel = Math.min(
      LIMITS.fuelBucket,
      this.#sandbox.fuel + (tick - this.#refilledAt) * LIMITS.fuelPerTick,
    );
    this.#refilledAt = tick;
    this.#startTick();
    return true;
  }

  /** Starts a call into the mod that is not inside another. */
  beginCall(): void {
    this.#sharing.startCall();
    this.#call = { before: this.#sandbox.fuel, credit: 0, discount: 0 };
  }

  /** Takes back the call's credit, and moves what it can of the cost to other mods. Returns the call's whole cost. */
  endCall(): number {
    const { before, credit, discount } = this.#call!;
    this.#call = undefined;
    const sandbox = this.#sandbox;
    const hasRunOut = sandbox.fuel < 0;
    const burnt = before + credit - Math.max(0, sandbox.fuel);
    if (hasRunOut || (credit === 0 && discount === 0)) return burnt;
    const discounted = Math.min(discount, burnt >> 1, this.#discountLeft);
    this.#discountLeft -= discounted;
    const cost = burnt - discounted;
    sandbox.fuel = before - cost + this.#sharing.share(cost, before - cost);
    return cost;
  }

  /** See `CostSharing.addEntities`. */
  noteEntities(owner: Author, count: number, total: number): void {
    if (this.#call) this.#addCredit(this.#sharing.addEntities(owner, count, total));
  }

  /** See `CostSharing.addEvents`. */
  noteEvents(cause: Author, count: number): void {
    if (this.#call) this.#addCredit(this.#sharing.addEvents(cause, count));
  }

  /** Records that the call loops over this many components with `each`. See `LIMITS.eachDiscount`. */
  noteEach(components: number): void {
    if (this.#call) this.#call.discount += components * LIMITS.eachDiscount;
  }

  /** Takes fuel for the host's work. With `mayShare`, the latest call's credit can cover it. Returns whether there was enough. */
  pay(fuel: number, mayShare: boolean): boolean {
    this.#paidSinceMemoryCheck += fuel;
    const level = this.#sandbox.fuel - fuel;
    const isShared = mayShare && !this.#call && this.#sharing.hasCredit;
    return (this.#sandbox.fuel = isShared ? level + this.#sharing.share(fuel, level) : level) >= 0;
  }

  /** Whether the mod's memory in the world is due to be measured. Returning true restarts the count. */
  takeMemoryCheck(): boolean {
    if (this.#paidSinceMemoryCheck < FUEL_BETWEEN_MEMORY_CHECKS) return false;
    this.#paidSinceMemoryCheck = 0;
    return true;
  }

  /** Returns a function that restores the current state. Call it between ticks. */
  capture(): () => void {
    const [refilledAt, paidSinceMemoryCheck] = [this.#refilledAt, this.#paidSinceMemoryCheck];
    return () => {
      [this.#refilledAt, this.#paidSinceMemoryCheck] = [refilledAt, paidSinceMemoryCheck];
      this.#startTick();
    };
  }

  #startTick(): void {
    this.#discountLeft = LIMITS.eachDiscountPerTick;
    this.#sharing.startTick();
  }

  #addCredit(fuel: number): void {
    const credit = Math.min(fuel, LIMITS.sharedFuelPerCall - this.#call!.credit);
    if (credit <= 0 || this.#sandbox.fuel < 0) return;
    this.#call!.credit += credit;
    this.#sandbox.fuel += credit;
  }
}
