/** Prints the folders that the `sim` and `replay` tasks in deno.json may write to. */
import { tmpdir } from "node:os";
import { cacheFolder } from "../files/paths.ts";

/** The folders for unpacked zips and the cache, as the value of a flag. */
export function scratchPaths(): string {
  // A comma in a path would split the flag, unless it is doubled.
  return [tmpdir(), cacheFolder(".")].flatMap((path) => path?.replaceAll(",", ",,") ?? []).join(",");
}

if (import.meta.main) console.log(scratchPaths());
