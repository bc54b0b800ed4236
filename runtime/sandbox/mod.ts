/** Runs untrusted JavaScript in QuickJS, with counted fuel, capped memory and a bounded stack. */
export { GuestError, HostCallError, SandboxTrap } from "./errors.ts";
export { MAX_FUEL, MAX_MEMORY_BYTES, MAX_TEXT_LENGTH } from "./limits.ts";
export { type HostCallHandler, Sandbox, type SharedBuffer } from "./sandbox.ts";
export type { SandboxSnapshot } from "./quickjs_instance.ts";
