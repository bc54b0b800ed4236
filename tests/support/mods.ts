/** Writes temporary mods, and runs scenarios with them. */
import { dirname, join } from "node:path";
import { runScenario } from "../../runtime/headless/mod.ts";

/** A mod to write: the source of its main.ts, or its files by path, with additions to its manifest under "mod.json". */
export type ModFiles = string | Record<string, string | object>;

export const ICON =
  `<svg xmlns="http://www.w3.org/2000/svg" width="32" height="32"><circle cx="16" cy="16" r="15"/></svg>`;

/** Writes mods, by id, into a temporary folder for as long as `use` runs. Each has an icon.svg. */
export async function withMods<T>(
  mods: Record<string, ModFiles>,
  use: (folders: string[], root: string) => T | Promise<T>,
): Promise<T> {
  const root = await Deno.makeTempDir({ prefix: "rockpool-mods-" });
  try {
    for (const [id, given] of Object.entries(mods)) {
      const files: Record<string, string | object> = typeof given === "string" ? { "main.ts": given } : given;
      const manifest = { id, name: id, version: "1.0.0", api: 1, main: "main.ts", ...files["mod.json"] as object };
      for (const [path, content] of Object.entries({ "icon.svg": ICON, ...files, "mod.json": manifest })) {
        await Deno.mkdir(dirname(join(root, id, path)), { recursive: true });
        await Deno.writeTextFile(join(root, id, path), typeof content === "string" ? content : JSON.stringify(content));
      }
    }
    return await use(Object.keys(mods).map((id) => join(root, id)), root);
  } finally {
    await Deno.remove(root, { recursive: true });
  }
}

/** Runs a scenario with these mods added to its own. By default it is 10 ticks with nobody in it. */
export function simulate(mods: Record<string, ModFiles>, scenario: Partial<Parameters<typeof runScenario>[0]> = {}) {
  return withMods(
    mods,
    (folders) => runScenario({ ticks: 10, ...scenario, mods: [...scenario.mods ?? [], ...folders] }),
  );
}
