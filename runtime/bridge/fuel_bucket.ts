import type { Author } from "../../engine/ecs/internal.ts";
import type { Sandbox } from "../sandbox/mod.ts";
import { LIMITS } from "./limits.ts";

/** Nothing is stored for free, so the world need only be measured after this much charged work. */
const FUEL_BETWEEN_MEMORY_CHECKS = 1_000_000;

/** A mod's fuel from tick to tick. The amount itself is in its sandbox, where the guest burns it. */
export class FuelBucket {
  readonly #sandbox: Sandbox;
  #refilledAt: number;
  #paidSinceMemoryCheck = 0;
  /** How much of this mod's work the command with this serial has paid for. */
  #reaction = { serial: 0, paid: 0 };

  constructor(sandbox: Sandbox, tick: number) {
    this.#sandbox = sandbox;
    this.#refilledAt = tick;
  }

  get level(): number {
    return Math.max(0, Math.min(this.#sandbox.fuel, LIMITS.fuelBucket));
  }

  /** Adds what the ticks since the last refill have earned, and says whether there were any. */
  refill(tick: number): boolean {
    if (tick === this.#refilledAt) return false;
    this.#sandbox.fuel = Math.min(
      LIMITS.fuelBucket,
      this.#sandbox.fuel + (tick - this.#refilledAt) * LIMITS.fuelPerTick,
    );
    this.#refilledAt = tick;
    return true;
  }

  /** Takes fuel for the host's work, and says whether there was enough. */
  pay(fuel: number): boolean {
    this.#paidSinceMemoryCheck += fuel;
    return (this.#sandbox.fuel -= fuel) >= 0;
  }

  /** Whether enough has been paid, since this last said so, that the mod's components should be measured again. */
  takeMemoryCheck(): boolean {
    if (this.#paidSinceMemoryCheck < FUEL_BETWEEN_MEMORY_CHECKS) return false;
    this.#paidSinceMemoryCheck = 0;
    return true;
  }

  /** A mod that floods the world pays for the observers that it sets off, so it cannot starve a bystander. */
  chargeCause(used: number, cause: Author, serial: number): void {
    if (this.#reaction.serial !== serial) this.#reaction = { serial, paid: 0 };
    const share = Math.max(0, Math.min(used, LIMITS.fuelForReactions - this.#reaction.paid));
    this.#reaction.paid += share;
    this.#sandbox.fuel += share;
    cause.supervisor!.charge(share);
  }

  /** Returns the function that puts it back as it is now. */
  capture(): () => void {
    const [refilledAt, paidSinceMemoryCheck] = [this.#refilledAt, this.#paidSinceMemoryCheck];
    return () => [this.#refilledAt, this.#paidSinceMemoryCheck] = [refilledAt, paidSinceMemoryCheck];
  }
}
