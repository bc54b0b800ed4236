/** The quota on the size of a mod's storage. The library checks it too, so this file does not import the ECS. */
import { LIMITS } from "./limits.ts";

/** Whether one mod's storage may hold all of these values. */
export function fitsStorageQuota(values: Readonly<Record<string, unknown>>): boolean {
  const entries = Object.entries(values).filter(([, value]) => value !== undefined);
  return isWithinQuota(
    entries.length,
    entries.reduce((sum, [key, it]) => sum + entryBytes(key, JSON.stringify(it)), 0),
  );
}

export function isWithinQuota(keys: number, bytes: number): boolean {
  return keys <= LIMITS.storageKeys && bytes <= LIMITS.storageBytes;
}

/** An entry counts as the UTF-8 bytes of its key and of its value's JSON. */
export function entryBytes(key: string, json: string | undefined): number {
  return json === undefined ? 0 : new TextEncoder().encode(key + json).length;
}
