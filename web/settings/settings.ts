/** The settings that the browser saves: sound, key bindings and each local player's look. */
import type { Signal } from "@preact/signals";
import * as v from "valibot";
import { BUTTONS, type Look, LookSchema, MAX_LOCAL_PLAYERS } from "../../engine/protocol/mod.ts";
import { DEFAULT_BINDINGS, isBindable, type KeyBindings } from "./bindings.ts";
import { type StoredFormat, storedSignal } from "./stored_signal.ts";

export interface BrowserSettings {
  readonly volume: number;
  readonly muted: boolean;
  readonly music: boolean;
  readonly bindings: KeyBindings;
  /** Each player slot's name, colour and species. */
  readonly looks: readonly Partial<Look>[];
}

const KeySetSchema = v.object(v.entriesFromList(BUTTONS, v.pipe(v.string(), v.check(isBindable))));

const SettingsSchema = v.object({
  volume: v.pipe(v.number(), v.minValue(0), v.maxValue(1)),
  muted: v.boolean(),
  music: v.boolean(),
  bindings: v.pipe(
    v.tuple([KeySetSchema, KeySetSchema]),
    v.check((sets) => new Set(sets.flatMap((keys) => Object.values(keys))).size === 2 * BUTTONS.length),
  ),
  looks: v.pipe(v.array(LookSchema), v.length(MAX_LOCAL_PLAYERS)),
});

/** The saved settings, or the defaults. Assigning to the signal saves them. */
export function loadSettings(
  storage: StoredFormat<BrowserSettings>["storage"] = () => localStorage,
): Signal<BrowserSettings> {
  const looks = Array.from({ length: MAX_LOCAL_PLAYERS }, () => ({}));
  return storedSignal<BrowserSettings>({
    storage,
    key: "rockpool.settings",
    version: 1,
    schema: SettingsSchema,
    initial: { volume: 0.7, muted: false, music: true, bindings: DEFAULT_BINDINGS, looks },
  });
}
