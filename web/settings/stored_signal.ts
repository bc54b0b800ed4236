/** A signal whose value is saved in web storage, as versioned and validated JSON. */
import { effect, type Signal, signal } from "@preact/signals";
import * as v from "valibot";

/** Where and how one value is kept in the browser. */
export interface StoredFormat<T> {
  /** A function, because merely reading `localStorage` throws where the player has blocked site data. */
  readonly storage: () => Pick<Storage, "getItem" | "setItem">;
  readonly key: string;
  readonly version: number;
  readonly schema: v.GenericSchema<unknown, T>;
  readonly initial: T;
}

/** Loads a value, and saves it on each change. Invalid data is copied to `<key>.unreadable`, and `initial` is used. */
export function storedSignal<T>(format: StoredFormat<T>): Signal<T> {
  const loaded = load(format);
  const state = signal(loaded);
  let changed = false;
  effect(() => {
    changed ||= state.value !== loaded;
    const text = JSON.stringify({ version: format.version, data: state.value });
    if (changed) ignoreErrors(() => format.storage().setItem(format.key, text));
  });
  return state;
}

function load<T>({ storage, key, version, schema, initial }: StoredFormat<T>): T {
  const text = ignoreErrors(() => storage().getItem(key));
  if (!text) return initial;
  const result = v.safeParse(
    v.object({ version: v.literal(version), data: schema }),
    ignoreErrors(() => JSON.parse(text)),
  );
  if (result.success) return result.output.data as T;
  ignoreErrors(() => storage().setItem(`${key}.unreadable`, text));
  return initial;
}

/** Storage may be blocked or full. The game still works then, but saves nothing. */
function ignoreErrors<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
