import { describe } from "../engine/ecs/internal.ts";
import { EcsError, type Json } from "../engine/ecs/mod.ts";
import { callHost, callHostJson } from "./guest/call_host.ts";
import { HostOp } from "./guest/protocol.ts";

/** The settings that `mod.json` declares, as the host has chosen them for this round. Each is read by its type. */
export interface Settings {
  /** The value of a `"number"` setting. */
  number(name: string): number;
  /** The value of a `"toggle"` setting. */
  toggle(name: string): boolean;
  /** The value of a `"choice"` setting. */
  choice(name: string): string;
  /** The value of a `"text"` setting. */
  text(name: string): string;
}

/** Values that only this mod can see, and that outlast rounds, restarts and upgrades. A call that throws keeps none. */
export interface ModStorage {
  /** A copy of what is stored under the key. It may have been stored by an earlier version of the mod. */
  get<T = Json>(key: string): T | undefined;
  /** Stores whatever `JSON.stringify` can write. Going past the quota is an error. */
  set(key: string, value: unknown): void;
  /** Removes the key, if it is there. */
  delete(key: string): void;
  /** The keys in use, sorted. */
  keys(): string[];
}

/**
 * What a mod keeps outside the world.
 * @internal
 */
export interface SettingsAndStorage {
  /** The host's choices for this round. */
  readonly settings: Settings;
  /** The mod's own lasting storage. */
  readonly storage: ModStorage;
}

/** The running mod's settings and storage. */
export function createSettingsAndStorage(): SettingsAndStorage {
  const setting = <T>(type: string) => (name: string): T =>
    callHostJson(HostOp.Setting, 0, 0, JSON.stringify([name, type]));
  const store = (key: string, json?: string): void =>
    callHost(HostOp.StorageSet, 0, 0, JSON.stringify([key, json ?? null]));
  return {
    settings: {
      number: setting("number"),
      toggle: setting("toggle"),
      choice: setting("choice"),
      text: setting("text"),
    },
    storage: {
      get: (key) => callHostJson(HostOp.StorageGet, 0, 0, String(key)),
      set(key: string, value: unknown): void {
        const json = JSON.stringify(value);
        if (json === undefined) throw new EcsError("invalid", `Cannot store ${describe(value)}: it has no JSON form`);
        store(key, json);
      },
      delete: (key) => store(key),
      keys: () => callHostJson(HostOp.StorageKeys),
    },
  };
}
