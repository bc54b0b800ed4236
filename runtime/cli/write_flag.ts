/**
 * The write permission of `sim` and `replay`. Run as a script, it prints the flag for their tasks in deno.json. It is
 * apart from deno_flags.ts because its paths may hold spaces, so a task must quote it.
 */
import { tmpdir } from "node:os";
import { cacheFolder } from "../files/paths.ts";

/** Allows writing only to the temporary folder, where zips are unpacked, and to the cache. */
export function scratchWriteFlag(): string {
  // A comma in a path would split the flag, unless it is doubled.
  return `--allow-write=${[tmpdir(), cacheFolder(".")].flatMap((path) => path?.replaceAll(",", ",,") ?? []).join(",")}`;
}

if (import.meta.main) console.log(scratchWriteFlag());
