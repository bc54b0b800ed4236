/** Tests of whether a path is a file, a folder or missing, which never throw. */
import { dirname } from "node:path";

/** Whether a path leads to an ordinary file. */
export function isFile(path: string): boolean {
  return tryStat(path)?.isFile ?? false;
}

/** Whether a path leads to a folder. */
export function isFolder(path: string): boolean {
  return tryStat(path)?.isDirectory ?? false;
}

/**
 * Whether it is certain that nothing is at a path. It is not certain if the system cannot look, for example for lack of
 * permission, or if the path goes through a link to a disk that is not mounted.
 */
export function isMissing(path: string): boolean {
  try {
    Deno.lstatSync(path);
    return false;
  } catch (error) {
    if (!(error instanceof Deno.errors.NotFound || error instanceof Deno.errors.NotADirectory)) return false;
    const parent = dirname(path);
    return parent !== path && (tryStat(parent) !== undefined || isMissing(parent));
  }
}

/** Errors are ignored here. Code that goes on to read the path reports them. */
function tryStat(path: string): Deno.FileInfo | undefined {
  try {
    return Deno.statSync(path);
  } catch {
    return undefined;
  }
}
