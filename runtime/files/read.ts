/** Reads files within a size limit, with error messages that are meant for the user. */
import { decodeText, InputError, parseJson } from "../../engine/text/mod.ts";

/**
 * Reads a whole file of at most `maxBytes`. Messages call it `label`.
 * @throws {InputError} whose `cause` is the system's error, if there was one.
 */
export function readBytes(path: string, maxBytes: number, label: string = path): Uint8Array<ArrayBuffer> {
  let problem;
  try {
    const { isFile, isDirectory, size } = Deno.statSync(path);
    if (isFile && size <= maxBytes) return Deno.readFileSync(path);
    // A pipe or a device has no size, and reading one may never end.
    if (!isFile) problem = isDirectory ? "it is a folder, not a file" : "it is not an ordinary file";
    else problem = `it is ${formatBytes(size)}, and the limit is ${formatBytes(maxBytes)}`;
  } catch (error) {
    throw new InputError(`Cannot read ${label}: ${describeFileError(error)}.`, { cause: error });
  }
  throw new InputError(`Cannot read ${label}: ${problem}.`);
}

/** Like `readBytes`, for text in any usual encoding. */
export function readText(path: string, maxBytes: number, label: string = path): string {
  return decodeText(readBytes(path, maxBytes, label));
}

/** Like `readText`, for JSON that may have comments and trailing commas. */
export function readJson(path: string, maxBytes: number, label: string = path): unknown {
  return parseJson(readText(path, maxBytes, label), label);
}

/** Completes the sentence "Cannot read x: …". */
export function describeFileError(error: unknown): string {
  if (error instanceof Deno.errors.NotFound || error instanceof Deno.errors.NotADirectory) return "it does not exist";
  if (error instanceof Deno.errors.PermissionDenied) return "you do not have permission";
  if (error instanceof Deno.errors.NotCapable) return "Deno's permissions do not allow it";
  return error instanceof Error ? error.message.replace(/ \(os error.*/s, "") : String(error);
}

/** Rounds up, so that a size past a limit never reads as the limit itself. */
export function formatBytes(bytes: number): string {
  if (bytes < 1024) return `${bytes} bytes`;
  const [unit, size] = bytes < 1024 ** 2 ? ["KiB", 1024] : ["MiB", 1024 ** 2];
  return `${Math.ceil(bytes / size * 10) / 10} ${unit}`;
}
