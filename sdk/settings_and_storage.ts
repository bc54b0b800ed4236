/** `mod.settings` and `mod.storage`: their types, and their implementation as calls to the host. */
import { describe } from "../engine/ecs/internal.ts";
import { EcsError, type Json } from "../engine/ecs/mod.ts";
import { callHost, callHostJson } from "./guest/call_host.ts";
import { HostOp } from "./guest/protocol.ts";

/**
 * The settings that `mod.json` declares, with the values that the host chose for this round. Read each with the method
 * for its type. An undeclared name or the wrong type throws.
 */
export interface Settings {
  /**
   * The value of a `"number"` setting.
   *
   * @example
   * ```ts
   * // In mod.json: "settings": { "speed": { "type": "number", "default": 400 } }
   * commands.spawn(Transform(), Velocity({ y: mod.settings.number("speed") }));
   * ```
   */
  number(name: string): number;
  /**
   * The value of a `"toggle"` setting.
   *
   * @example
   * ```ts
   * // In mod.json: "settings": { "risky": { "type": "toggle", "default": false } }
   * commands.entity(entity).insert(Hazard({ owner, hurtsOwner: mod.settings.toggle("risky") }));
   * ```
   */
  toggle(name: string): boolean;
  /**
   * The selected option of a `"choice"` setting.
   *
   * @example
   * ```ts
   * // In mod.json: "settings": { "side": { "type": "choice", "default": "left", "options": ["left", "right"] } }
   * const x = mod.settings.choice("side") === "left" ? 0 : map.width;
   * ```
   */
  choice(name: string): string;
  /**
   * The value of a `"text"` setting.
   *
   * @example
   * ```ts
   * // In mod.json: "settings": { "greeting": { "type": "text", "default": "Ahoy!" } }
   * mod.spawn(OnScreen(), UiText({ text: mod.settings.text("greeting") }));
   * ```
   */
  text(name: string): string;
}

/**
 * Key-value storage that is private to this mod, and persists across rounds, restarts and upgrades. If a callback
 * throws, its changes to the storage are discarded.
 */
export interface ModStorage {
  /**
   * Returns a copy of the value under the key, or undefined. An earlier version of the mod may have stored it, and its
   * type is not checked.
   *
   * @example
   * ```ts
   * const best = mod.storage.get<number>("best") ?? 0;
   * ```
   */
  get<T = Json>(key: string): T | undefined;
  /**
   * Stores any value that `JSON.stringify` can write. Throws if the storage would exceed its quota.
   *
   * @example
   * ```ts
   * mod.storage.set("rounds", (mod.storage.get<number>("rounds") ?? 0) + 1);
   * ```
   */
  set(key: string, value: unknown): void;
  /**
   * Removes the key, if it is there.
   *
   * @example
   * ```ts
   * mod.storage.delete("best");
   * ```
   */
  delete(key: string): void;
  /**
   * The keys in use, sorted.
   *
   * @example
   * ```ts
   * for (const key of mod.storage.keys()) console.log(key, mod.storage.get(key));
   * ```
   */
  keys(): string[];
}

/**
 * The members of `Mod` that hold data from outside the world.
 * @internal
 */
export interface SettingsAndStorage {
  /**
   * The values that the host chose for the settings in `mod.json`, for this round.
   *
   * @example
   * ```ts
   * const speed = mod.settings.number("speed");
   * ```
   */
  readonly settings: Settings;
  /**
   * The mod's private storage, which persists across rounds and restarts.
   *
   * @example
   * ```ts
   * mod.storage.set("best", { kills: 7 });
   * ```
   */
  readonly storage: ModStorage;
}

/** Creates the running mod's `settings` and `storage`. */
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
