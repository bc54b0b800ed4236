/** Runs untrusted JavaScript in QuickJS, with counted fuel, capped memory and a bounded stack. */
export { GuestError, Refusal, SandboxTrap } from "./errors.ts";
export { MAX_FUEL, MAX_MEMORY_BYTES, MAX_TEXT_LENGTH } from "./limits.ts";
export { type Host, Sandbox, type SharedBuffer } from "./sandbox.ts";
export type { SandboxSnapshot } from "./machine.ts";
