/** The errors that cross the sandbox's boundary: a guest's throw, a fatal trap, and a host call that failed. */
import { MAX_MEMORY_BYTES } from "./limits.ts";

/** The guest threw, or left a rejected promise unhandled. The sandbox is still usable. */
export class GuestError extends Error {
  override readonly name = "GuestError";

  /** @param guestStack QuickJS's own trace, or "" if what was thrown has none. Like the message, it is untrusted. */
  constructor(message: string, readonly guestStack: string) {
    super(message);
  }
}

export type TrapLimit = "fuel" | "memory" | "stack" | "crash";

const TRAP_MESSAGES: Record<TrapLimit, string> = {
  fuel: "ran out of fuel",
  memory: `needed more than its ${MAX_MEMORY_BYTES / 1024 / 1024} MiB of memory`,
  stack: "overflowed its stack with calls or data nested too deeply",
  crash: "crashed its sandbox",
};

/** The guest hit a limit or crashed, and was aborted. The sandbox is unusable until it is restored from a snapshot. */
export class SandboxTrap extends Error {
  override readonly name = "SandboxTrap";

  constructor(readonly limit: TrapLimit, options?: ErrorOptions) {
    super(TRAP_MESSAGES[limit], options);
  }
}

/** Thrown by the host to reject a guest's call. The guest gets an `Error` with this message, which it may catch. */
export class HostCallError extends Error {
  override readonly name = "HostCallError";
}
