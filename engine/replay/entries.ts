import * as v from "valibot";
import { decodeText, describeIssues, InputError, parseJson, quote, STORED_JSON_DEPTH } from "../text/mod.ts";
import { REPLAY_LIMITS } from "./limits.ts";

/** The unpacked contents of a replay file, by path. */
export type Entries = ReadonlyMap<string, Uint8Array>;

/** A whole number from 0 to `most`. */
export function whole(most: number): v.GenericSchema<number> {
  return v.pipe(v.number(), v.integer(), v.minValue(0), v.maxValue(most));
}

/** A list of at most `most` items. */
export function list<T>(item: v.GenericSchema<unknown, T>, most: number): v.GenericSchema<unknown, T[]> {
  return v.pipe(v.array(item), v.maxLength(most));
}

/** Text of at most `most` characters. */
export function text(most: number): v.GenericSchema<string> {
  return v.pipe(v.string(), v.maxLength(most));
}

/** JSON can spell a number that overflows. */
export const finite: v.GenericSchema<number> = v.pipe(v.number(), v.finite());

/** The refusal of a replay, with `problem` as a sentence. */
export function damaged(problem: string): InputError {
  return new InputError(`it is damaged: ${problem} Get a fresh copy.`);
}

/** @throws {InputError} */
export function entry(entries: Entries, path: string): Uint8Array {
  const bytes = entries.get(path);
  if (!bytes) throw damaged(`${quote(path)} is missing.`);
  return bytes;
}

/** @throws {InputError} */
export function jsonEntry(entries: Entries, path: string): unknown {
  const bytes = entry(entries, path);
  if (bytes.length > REPLAY_LIMITS.jsonBytes) {
    throw new InputError(`${path} is past the limit of ${REPLAY_LIMITS.jsonBytes / 2 ** 20} MiB.`);
  }
  try {
    return parseJson(decodeText(bytes), path, STORED_JSON_DEPTH);
  } catch (error) {
    throw error instanceof InputError ? damaged(error.message) : error;
  }
}

/**
 * Stops at the first fault, since a list could hold millions.
 * @throws {InputError}
 */
export function checked<T>(schema: v.GenericSchema<unknown, T>, value: unknown, path: string): T {
  const result = v.safeParse(schema, value, { abortEarly: true, message: "" });
  if (!result.success) throw damaged(`in ${path}, ${describeIssues(result.issues)}`);
  return result.output;
}

/** Puts the file's name at the head of any refusal. */
export function opening<T>(label: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw error instanceof InputError ? new InputError(`Cannot open ${label}: ${error.message}`) : error;
  }
}
