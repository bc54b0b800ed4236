/** Reads and validates the files inside a replay, and words the errors for damaged ones. */
import * as v from "valibot";
import { decodeText, describeIssues, InputError, MAX_STORED_JSON_DEPTH, parseJson, quote } from "../text/mod.ts";
import { REPLAY_LIMITS } from "./limits.ts";

/** The unpacked contents of a replay file, by path. */
export type ReplayFiles = ReadonlyMap<string, Uint8Array>;

/** A whole number from 0 to `most`. */
export function whole(max: number): v.GenericSchema<number> {
  return v.pipe(v.number(), v.integer(), v.minValue(0), v.maxValue(max));
}

/** A list of at most `most` items. */
export function list<T>(item: v.GenericSchema<unknown, T>, max: number): v.GenericSchema<unknown, T[]> {
  return v.pipe(v.array(item), v.maxLength(max));
}

/** Text of at most `most` characters. */
export function text(max: number): v.GenericSchema<string> {
  return v.pipe(v.string(), v.maxLength(max));
}

/** A number in JSON, such as 1e999, can overflow to infinity. */
export const finite: v.GenericSchema<number> = v.pipe(v.number(), v.finite());

/** The error for a damaged replay. `problem` must end in a full stop. */
export function damagedReplay(problem: string): InputError {
  return new InputError(`it is damaged: ${problem} Get a fresh copy.`);
}

/** @throws {InputError} */
export function requireFile(files: ReplayFiles, path: string): Uint8Array {
  const bytes = files.get(path);
  if (!bytes) throw damagedReplay(`${quote(path)} is missing.`);
  return bytes;
}

/** @throws {InputError} */
export function readJsonFile(files: ReplayFiles, path: string): unknown {
  const bytes = requireFile(files, path);
  if (bytes.length > REPLAY_LIMITS.jsonBytes) {
    throw new InputError(`${path} is past the limit of ${REPLAY_LIMITS.jsonBytes / 2 ** 20} MiB.`);
  }
  try {
    return parseJson(decodeText(bytes), path, MAX_STORED_JSON_DEPTH);
  } catch (error) {
    throw error instanceof InputError ? damagedReplay(error.message) : error;
  }
}

/**
 * Validates a file's JSON. It stops at the first error, since a list could hold millions of them.
 * @throws {InputError}
 */
export function parseWithSchema<T>(schema: v.GenericSchema<unknown, T>, value: unknown, path: string): T {
  const result = v.safeParse(schema, value, { abortEarly: true, message: "" });
  if (!result.success) throw damagedReplay(`in ${path}, ${describeIssues(result.issues)}`);
  return result.output;
}

/** Runs `read`, and prefixes the message of any `InputError` with "Cannot open <label>". */
export function withReplayLabel<T>(label: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw error instanceof InputError ? new InputError(`Cannot open ${label}: ${error.message}`) : error;
  }
}
