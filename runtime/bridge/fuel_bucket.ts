/** A token bucket for one mod's fuel: it refills on each tick, and pays for the work that the host does for the mod. */
import type { Author } from "../../engine/ecs/internal.ts";
import type { Sandbox } from "../sandbox/mod.ts";
import { LIMITS } from "./limits.ts";

/**
 * Storing data in the world always costs fuel, so a mod's memory there is measured only after it has paid this much.
 */
const FUEL_BETWEEN_MEMORY_CHECKS = 1_000_000;

/** The current amount is kept in `Sandbox.fuel`, where the running guest spends it. */
export class FuelBucket {
  readonly #sandbox: Sandbox;
  #refilledAt: number;
  #paidSinceMemoryCheck = 0;
  /** How much of this mod's fuel the author of the command with this serial number has already paid for. */
  #reaction = { serial: 0, paid: 0 };

  constructor(sandbox: Sandbox, tick: number) {
    this.#sandbox = sandbox;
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
    return true;
  }

  /** Takes fuel for the host's work. Returns whether there was enough. */
  pay(fuel: number): boolean {
    this.#paidSinceMemoryCheck += fuel;
    return (this.#sandbox.fuel -= fuel) >= 0;
  }

  /** Whether the mod's memory in the world is due to be measured. Returning true restarts the count. */
  takeMemoryCheck(): boolean {
    if (this.#paidSinceMemoryCheck < FUEL_BETWEEN_MEMORY_CHECKS) return false;
    this.#paidSinceMemoryCheck = 0;
    return true;
  }

  /**
   * Moves the cost of this mod's reaction, up to a limit, to the mod whose command caused it. A mod that floods the
   * world thus pays for the observers that it triggers, and cannot use up another mod's fuel.
   */
  chargeCause(used: number, cause: Author, serial: number): void {
    if (this.#reaction.serial !== serial) this.#reaction = { serial, paid: 0 };
    const share = Math.max(0, Math.min(used, LIMITS.fuelForReactions - this.#reaction.paid));
    this.#reaction.paid += share;
    this.#sandbox.fuel += share;
    cause.supervisor!.charge(share);
  }

  /** Returns a function that restores the current state. */
  capture(): () => void {
    const [refilledAt, paidSinceMemoryCheck] = [this.#refilledAt, this.#paidSinceMemoryCheck];
    return () => [this.#refilledAt, this.#paidSinceMemoryCheck] = [refilledAt, paidSinceMemoryCheck];
  }
}
