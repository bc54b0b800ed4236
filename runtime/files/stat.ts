/** Tests of whether a path is a file or a folder, which never throw. */

/** Whether a path leads to an ordinary file. */
export function isFile(path: string): boolean {
  return tryStat(path)?.isFile ?? false;
}

/** Whether a path leads to a folder. */
export function isFolder(path: string): boolean {
  return tryStat(path)?.isDirectory ?? false;
}

/** Errors are ignored here. Code that goes on to read the path reports them. */
function tryStat(path: string): Deno.FileInfo | undefined {
  try {
    return Deno.statSync(path);
  } catch {
    return undefined;
  }
}
