/** Writes files atomically, so that a crash cannot leave one half written. */
import { basename, dirname, join } from "node:path";
import { InputError } from "../../engine/text/mod.ts";
import { describeFileError } from "./read.ts";
import { isFile } from "./stat.ts";

/**
 * Replaces a file so that a kill or a power cut leaves the old contents or the new, whole. Its folder must exist.
 * Writers of one path must not overlap: the temporary name is fixed, so that crashes cannot pile up temporary files.
 * @throws {InputError}
 */
export function writeAtomically(path: string, contents: Uint8Array | string): void {
  const temporary = join(dirname(path), `.${basename(path)}.part`);
  try {
    try {
      writeDurably(temporary, contents);
      Deno.renameSync(temporary, path);
    } catch (error) {
      if (isFile(temporary)) Deno.removeSync(temporary);
      throw error;
    }
    syncFolder(dirname(path));
  } catch (error) {
    const problem = error instanceof Deno.errors.NotFound ? "its folder does not exist" : describeFileError(error);
    throw new InputError(`Cannot write ${path}: ${problem}.`);
  }
}

/** Flushes a folder's entries to the disk. Windows cannot open a folder, and journals its entries anyway. */
export function syncFolder(path: string): void {
  if (Deno.build.os === "windows") return;
  using folder = Deno.openSync(path);
  folder.syncSync();
}

/** Writes a file in place, and returns once its contents have reached the disk. */
export function writeDurably(path: string, contents: Uint8Array | string): void {
  const bytes = typeof contents === "string" ? new TextEncoder().encode(contents) : contents;
  using file = Deno.openSync(path, { write: true, create: true, truncate: true });
  for (let done = 0; done < bytes.length;) done += file.writeSync(bytes.subarray(done));
  file.syncSync();
}
