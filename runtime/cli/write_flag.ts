/**
 * The write permission of `sim` and `replay`. Run as a script, it prints the flag for their tasks in deno.json. It is
 * apart from deno_flags.ts because its paths may hold spaces, so a task must quote it.
 */
import { isAbsolute } from "node:path";
import { cacheFolder, DEFAULT_TEMPORARY_FOLDER } from "../files/paths.ts";

/** Even inside quotes, `deno task` turns each run of white space in a command's output into one space, or trims it. */
const CHANGED_BY_TASK = /\s\s|[^\S ]|\s$/;

/**
 * Allows writing only to the temporary folder, where zips are unpacked, and to the cache. A path that `canPass` rejects
 * is left out, and `makeTemporaryFolder` then uses the next place that it may write to.
 */
export function scratchWriteFlag(canPass: (path: string) => boolean = () => true): string {
  // These are the variables that `Deno.makeTempDir` reads, which are not those of Node's `tmpdir`.
  const variables = Deno.build.os === "windows" ? ["TMP", "TEMP", "USERPROFILE"] : ["TMPDIR"];
  const named = variables.map((name) => Deno.env.get(name)).find((path) => path);
  // A comma in a path would split the flag, and Deno has no way to escape one.
  const isUsable = (path: string | undefined): path is string =>
    path !== undefined && isAbsolute(path) && !path.includes(",") && canPass(path);
  const paths = [[named, DEFAULT_TEMPORARY_FOLDER].find(isUsable), cacheFolder(".")].filter(isUsable);
  return paths.length === 0 ? "--deny-write" : `--allow-write=${paths.join(",")}`;
}

if (import.meta.main) console.log(scratchWriteFlag((path) => !CHANGED_BY_TASK.test(path)));
