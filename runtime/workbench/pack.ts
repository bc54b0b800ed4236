/** Implements `mod pack`, which zips a mod for players to install. */
import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { InputError } from "../../engine/text/mod.ts";
import { describeFileError, writeAtomically } from "../files/mod.ts";
import { modFiles, writeZip } from "../library/mod.ts";
import { ModFault, type Project } from "./project.ts";

/**
 * Where a mod's zip goes: to `out`, or into it if it is a folder.
 * @throws {InputError}
 */
export function zipPath({ mod: { source: { manifest } } }: Project, out: string): string {
  if (existsSync(out) && Deno.statSync(out).isDirectory) return join(out, `${manifest.id}-${manifest.version}.zip`);
  // Without this check, a mistaken tab completion could overwrite a source file with the zip.
  if (/\.zip$/i.test(out)) return out;
  throw new InputError(`Cannot write ${out}: give a name that ends in .zip, or a folder that exists.`);
}

/**
 * Zips a mod's files, and returns the bytes that were written. The same files always give the same bytes.
 * @throws {InputError}
 */
export function packMod({ mod }: Project, path: string): Uint8Array {
  let bytes;
  try {
    bytes = writeZip(modFiles(mod.source.folder));
  } catch (error) {
    throw error instanceof InputError ? new ModFault(error.message) : error;
  }
  try {
    Deno.mkdirSync(dirname(path), { recursive: true });
    writeAtomically(path, bytes);
  } catch (error) {
    throw error instanceof InputError ? error : new InputError(`Cannot write ${path}: ${describeFileError(error)}.`);
  }
  return bytes;
}
