/** A signal whose value is saved in web storage, as versioned and validated JSON. */
import { effect, type Signal, signal, untracked } from "@preact/signals";
import * as v from "valibot";

/**
 * What can go wrong with a stored value:
 * - `"newer"`: a later version of the format is stored. It is not used, and is never saved over.
 * - `"damaged"`: all or part of it is invalid. Its text is copied to `<key>.unreadable`, and defaults fill the gaps.
 * - `"unsaved"`: a change could not be saved, because storage is blocked or full.
 */
export type StorageProblem = "newer" | "damaged" | "unsaved";

/** Where and how one value is kept in the browser. */
export interface StoredFormat<T> {
  /** A function, because merely reading `localStorage` throws where the player has blocked site data. */
  readonly storage: () => Pick<Storage, "getItem" | "setItem">;
  readonly key: string;
  readonly version: number;
  readonly schema: v.GenericSchema<unknown, T>;
  readonly initial: T;
  /** Keeps what it can of data that the schema rejects. By default, `initial` is used. */
  readonly repair?: (data: unknown) => T;
  /** Called at most once with each kind of problem. */
  readonly onProblem?: (problem: StorageProblem) => void;
}

/** What is in storage now. `data` is the JSON as it was found, including any keys that the schema does not know. */
interface Loaded<T> {
  readonly value: T;
  readonly data?: unknown;
  readonly problem?: StorageProblem;
  readonly mayOverwrite: boolean;
}

const EnvelopeSchema = v.object({ version: v.number(), data: v.optional(v.unknown()) });

/**
 * Loads a value, and saves it on each change. If the value is an object, only the keys that changed are saved, so
 * changes from another tab are kept, and so are keys that a later release has added.
 */
export function storedSignal<T>(format: StoredFormat<T>): Signal<T> {
  const reported = new Set<StorageProblem>();
  const report = (problem: StorageProblem | undefined): void => {
    if (problem === undefined || reported.has(problem)) return;
    reported.add(problem);
    format.onProblem?.(problem);
  };
  const loaded = load(format);
  report(loaded.problem);
  const state = signal(loaded.value);
  let saved = loaded.value;
  effect(() => {
    if (state.value === saved) return;
    const problem = save(format, saved, state.value);
    if (problem) untracked(() => report(problem));
    else saved = state.value;
  });
  return state;
}

function load<T>({ storage, key, version, schema, initial, repair }: StoredFormat<T>): Loaded<T> {
  const text = ignoreErrors(() => storage().getItem(key));
  if (!text) return { value: initial, mayOverwrite: text !== undefined };
  const json = ignoreErrors(() => JSON.parse(text));
  const stored = v.is(EnvelopeSchema, json) ? json : undefined;
  const data = stored?.version === version ? stored.data : undefined;
  const result = data === undefined ? undefined : v.safeParse(schema, data);
  if (result?.success) return { value: result.output, data, mayOverwrite: true };
  const isBackedUp = trySetItem(storage, `${key}.unreadable`, text);
  if (stored && stored.version > version) return { value: initial, problem: "newer", mayOverwrite: false };
  return { value: repair?.(data) ?? initial, data, problem: "damaged", mayOverwrite: isBackedUp };
}

function save<T>(format: StoredFormat<T>, before: T, after: T): StorageProblem | undefined {
  const { value, data, problem, mayOverwrite } = load(format);
  if (!mayOverwrite) return problem === "newer" ? problem : "unsaved";
  const merged = isRecord(before) && isRecord(after)
    ? { ...value, ...Object.fromEntries(Object.entries(after).filter(([key, it]) => it !== before[key])) }
    : after;
  const text = JSON.stringify({ version: format.version, data: withUnknownKeys(merged, data) });
  return trySetItem(format.storage, format.key, text) ? undefined : "unsaved";
}

/** Adds to `value` the keys that only `stored` has, at any depth. */
function withUnknownKeys(value: unknown, stored: unknown): unknown {
  if (Array.isArray(value) && Array.isArray(stored)) {
    return [...value.map((item, index) => withUnknownKeys(item, stored[index])), ...stored.slice(value.length)];
  }
  if (!isRecord(value) || !isRecord(stored)) return value;
  const known = Object.entries(value).map(([key, item]) => [key, withUnknownKeys(item, stored[key])]);
  return { ...stored, ...Object.fromEntries(known) };
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function trySetItem(storage: StoredFormat<unknown>["storage"], key: string, text: string): boolean {
  return ignoreErrors(() => {
    storage().setItem(key, text);
    return true;
  }) ?? false;
}

/** Storage may be blocked or full. The game still works then, but saves nothing. */
function ignoreErrors<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
