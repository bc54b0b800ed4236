/**
 * The host's half of the bridge between a world and the mods in their sandboxes. The other half is in `sdk/guest/`.
 *
 * @module
 */
export { LIMITS } from "./limits.ts";
export type { LogEntry, LogLevel } from "./log_limiter.ts";
export { ModHost, type ModHostOptions, type ModState, type ModUsage } from "./mod_host.ts";
export type { ModRoundInputs } from "./mod_set.ts";
export type { ModSettingValues } from "./mod_settings.ts";
export type { StoredValues } from "./mod_storage.ts";
export type { ReloadResult } from "./reload.ts";
export { fitsStorageQuota } from "./storage_quota.ts";
