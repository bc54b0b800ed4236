/** `mod.settings` and `mod.storage`: their types, and their implementation as calls to the host. */
import { describe, Value } from "../engine/ecs/internal.ts";
import { EcsError, type Json } from "../engine/ecs/mod.ts";
import { callHost, callHostJson } from "./guest/call_host.ts";
import { HostOp } from "./guest/protocol.ts";

/** Looking for data that JSON loses costs the mod fuel, so it is done only for this many keys, and for short values. */
const MAX_CHECKED_KEYS = 16;
const MAX_CHECKED_LENGTH = 4_000;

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

/** Warns if part of a stored value will read back as something else, because JSON cannot hold it. */
function warnOfLostData(value: unknown): void {
  let problem: string | undefined;
  JSON.stringify(value, (_key, item) => {
    problem ??= describeLoss(item);
    return problem ? undefined : item;
  });
  if (!problem) return;
  const message = `storage.set cannot keep ${problem}`;
  callHost(HostOp.Warn, 0, message.length, message + new Error().stack);
}

function describeLoss(item: unknown): string | undefined {
  if (typeof item === "number" && !Number.isFinite(item)) return `${item}, and stores null. Store a finite number`;
  if (item instanceof Map) return "a Map, and stores {}. Store [...map], and read it back with new Map(…)";
  if (item instanceof Set) return "a Set, and stores {}. Store [...set], and read it back with new Set(…)";
  if (item instanceof Value) return `a value of ${item.schema.name}. Store a plain object of its fields`;
}

/** Creates the running mod's `settings` and `storage`. */
export function createSettingsAndStorage(): SettingsAndStorage {
  const setting = <T>(type: string) => (name: string): T =>
    callHostJson(HostOp.Setting, 0, 0, JSON.stringify([name, type]));
  const checkedKeys = new Set<string>();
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
        if (json.length > MAX_CHECKED_LENGTH || checkedKeys.size === MAX_CHECKED_KEYS || checkedKeys.has(key)) return;
        // Each kind of loss leaves one of these marks in the text, so most values need no second pass.
        if (!json.includes("{}") && !json.includes("null") && !json.includes('"cells"')) return;
        checkedKeys.add(key);
        warnOfLostData(value);
      },
      delete: (key) => store(key),
      keys: () => callHostJson(HostOp.StorageKeys),
    },
  };
}
