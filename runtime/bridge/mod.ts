/**
 * The host's half of the bridge between a world and the mods in their sandboxes. The other half is in `sdk/guest/`.
 *
 * @module
 */
export type { LogEntry, LogLevel } from "./log_gate.ts";
export { ModHost, type ModHostOptions, type ModState } from "./mod_host.ts";
