/** The settings that the browser saves: sound, key bindings and each local player's look. */
import type { Signal } from "@preact/signals";
import * as v from "valibot";
import { BUTTONS, type Look, LookSchema, MAX_LOCAL_PLAYERS } from "../../engine/protocol/mod.ts";
import { completeBindings, DEFAULT_BINDINGS, isBindable, type KeyBindings } from "./bindings.ts";
import { type StorageProblem, type StoredFormat, storedSignal } from "./stored_signal.ts";

export interface BrowserSettings {
  readonly volume: number;
  readonly muted: boolean;
  readonly music: boolean;
  readonly bindings: KeyBindings;
  /** Each player slot's name, colour and species. */
  readonly looks: readonly Partial<Look>[];
}

const DEFAULTS: BrowserSettings = {
  volume: 0.7,
  muted: false,
  music: true,
  bindings: DEFAULT_BINDINGS,
  looks: Array.from({ length: MAX_LOCAL_PLAYERS }, () => ({})),
};

/** Every key at every depth is optional, so that a release can add one and still read what earlier ones saved. */
const SettingsSchema = v.object({
  volume: v.optional(v.pipe(v.number(), v.minValue(0), v.maxValue(1)), DEFAULTS.volume),
  muted: v.optional(v.boolean(), DEFAULTS.muted),
  music: v.optional(v.boolean(), DEFAULTS.music),
  bindings: v.pipe(
    v.optional(v.array(v.object(v.entriesFromList(BUTTONS, v.optional(v.pipe(v.string(), v.check(isBindable)))))), []),
    v.check((sets) => new Set(sets.flatMap(Object.values)).size === sets.flatMap(Object.values).length),
    v.transform((sets) => completeBindings(sets)),
  ),
  looks: v.pipe(
    // The server refuses a look with a key that it does not know, so such keys are dropped here.
    v.optional(v.array(v.object(LookSchema.entries)), []),
    v.transform((looks) => DEFAULTS.looks.map((_, slot): Partial<Look> => looks[slot] ?? {})),
  ),
});

const NOTICES: Readonly<Record<StorageProblem, { title: string; text: string }>> = {
  newer: {
    title: "Your settings are from a newer Rockpool",
    text: "They are kept, but this version uses the defaults, and saves no changes. Update Rockpool to get them back.",
  },
  damaged: {
    title: "Some of your settings could not be used",
    text: "Those have their defaults again. Check your keys and sound in Settings, and your fish in the lobby.",
  },
  unsaved: {
    title: "Your settings cannot be saved",
    text: "They last until you close this page. Let this site store data in your browser, or free some space.",
  },
};

/** The saved settings, or the defaults. Assigning to the signal saves them. `notify` tells the player of a problem. */
export function loadSettings(
  storage: StoredFormat<BrowserSettings>["storage"] = () => localStorage,
  notify?: (notice: { title: string; text: string }) => void,
): Signal<BrowserSettings> {
  return storedSignal<BrowserSettings>({
    storage,
    key: "rockpool.settings",
    version: 1,
    schema: SettingsSchema,
    initial: DEFAULTS,
    repair: withoutInvalidValues,
    onProblem: (problem) => notify?.(NOTICES[problem]),
  });
}

/** Reads stored settings as if their invalid values had never been saved. */
function withoutInvalidValues(stored: unknown): BrowserSettings {
  const data = structuredClone(stored);
  while (true) {
    const result = v.safeParse(SettingsSchema, data, { abortEarly: true });
    if (result.success) return result.output;
    const invalid = result.issues[0].path?.at(-1);
    if (invalid?.type === "object" && invalid.key in invalid.input) delete invalid.input[invalid.key];
    else if (invalid?.type === "array") (invalid.input as unknown[])[invalid.key] = {};
    else return DEFAULTS;
  }
}
