import { cpSync } from "node:fs";
import { join } from "node:path";
import { projectPath } from "../files/mod.ts";
import { MANIFEST_FILE } from "../mods/mod.ts";

/** The map that comes with the practice mod. */
export const PRACTICE_MAP = "rockpool-practice/range";

/**
 * Makes the mod that turns a round into practice for the mod `id`, and returns its folder, which lasts until `cleanUp`
 * is disposed of. Since it is an ordinary mod, reloading and replays need to know nothing of practice.
 */
export function preparePractice(id: string, cleanUp: DisposableStack): string {
  const folder = Deno.makeTempDirSync({ prefix: "rockpool-practice-" });
  cleanUp.defer(() => Deno.removeSync(folder, { recursive: true }));
  cpSync(projectPath("runtime/workbench/practice"), folder, { recursive: true });
  const manifest = JSON.parse(Deno.readTextFileSync(join(folder, MANIFEST_FILE)));
  manifest.settings.mod.default = id;
  // It loads after that mod, and so has the last word on the rules.
  manifest.optionalDependencies = { [id]: "*" };
  Deno.writeTextFileSync(join(folder, MANIFEST_FILE), JSON.stringify(manifest));
  return folder;
}
