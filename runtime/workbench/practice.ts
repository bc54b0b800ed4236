/** Prepares the helper mod that `mod dev` uses to turn a round into a practice range. */
import { cpSync } from "node:fs";
import { join } from "node:path";
import { makeTemporaryFolder, projectPath } from "../files/mod.ts";
import { MANIFEST_FILE } from "../mods/mod.ts";

/** The map that comes with the practice mod. */
export const PRACTICE_MAP = "rockpool-practice/range";

/**
 * Copies the practice mod into a temporary folder, set up for the mod `id`, and returns that folder. It lasts until
 * `cleanUp` is disposed of. Since it is an ordinary mod, hot reload and replays need no special case for practice.
 */
export function preparePractice(id: string, cleanUp: DisposableStack): string {
  const folder = makeTemporaryFolder("rockpool-practice-");
  cleanUp.defer(() => Deno.removeSync(folder, { recursive: true }));
  cpSync(projectPath("runtime/workbench/practice"), folder, { recursive: true });
  const manifest = JSON.parse(Deno.readTextFileSync(join(folder, MANIFEST_FILE)));
  manifest.settings.mod.default = id;
  // The dependency makes it load after that mod, so that its changes to the rules win.
  manifest.optionalDependencies = { [id]: "*" };
  Deno.writeTextFileSync(join(folder, MANIFEST_FILE), JSON.stringify(manifest));
  return folder;
}
