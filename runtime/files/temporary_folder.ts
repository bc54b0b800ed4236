/** Makes temporary folders, even where the environment names a place for them that cannot be used. */
import { isAbsolute } from "node:path";
import { InputError } from "../../engine/text/mod.ts";
import { cacheFolder, DEFAULT_TEMPORARY_FOLDER } from "./paths.ts";
import { describeFileError } from "./read.ts";

/**
 * Makes a new folder in the first of these places that allows it: the one that the environment names, the system's
 * default, and the cache. The caller must delete it.
 * @throws {InputError}
 */
export function makeTemporaryFolder(prefix: string): string {
  const cache = cacheFolder("temporary");
  let firstError: unknown;
  for (const dir of new Set([undefined, DEFAULT_TEMPORARY_FOLDER, cache])) {
    try {
      if (dir !== undefined && dir === cache) Deno.mkdirSync(dir, { recursive: true, mode: 0o700 });
      const folder = Deno.makeTempDirSync({ dir, prefix });
      if (isAbsolute(folder)) return folder;
      // An empty or relative TMPDIR has put it among Rockpool's own files.
      Deno.removeSync(folder);
    } catch (error) {
      firstError ??= error;
    }
  }
  const variable = Deno.build.os === "windows" ? "TMP" : "TMPDIR";
  throw new InputError(
    `Cannot make a temporary folder: ${
      describeFileError(firstError)
    }. Set ${variable} to a folder that you can write to.`,
  );
}
