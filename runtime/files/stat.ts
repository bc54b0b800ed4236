/** Whether a path leads to an ordinary file. */
export function isFile(path: string): boolean {
  return tryStat(path)?.isFile ?? false;
}

/** Whether a path leads to a folder. */
export function isFolder(path: string): boolean {
  return tryStat(path)?.isDirectory ?? false;
}

/** A path that cannot be followed leads to neither, and whoever reads it gives the reason. */
function tryStat(path: string): Deno.FileInfo | undefined {
  try {
    return Deno.statSync(path);
  } catch {
    return undefined;
  }
}
