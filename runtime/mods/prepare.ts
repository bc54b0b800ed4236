/** Reads, orders and bundles a list of mod folders, and reports which mods are ready to load and which are refused. */
import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { InputError, plainText, quote } from "../../engine/text/mod.ts";
import { projectPath } from "../files/mod.ts";
import type { AssetFile } from "./assets.ts";
import { withBundler } from "./bundler.ts";
import { cachedModBundler } from "./cached_builds.ts";
import type { LinkedMod } from "./imports.ts";
import { findConflict, type LoadOrder, planLoadOrder, reachable } from "./load_order.ts";
import { createStackLocator, type StackLocator } from "./source_map.ts";
import type { Manifest } from "./manifest.ts";
import type { ModBundle } from "./mod_bundle.ts";
import { idOf, type ModSource, readMod } from "./read_mod.ts";

export interface PreparedMod {
  readonly manifest: Manifest;
  readonly folder: string;
  /** The ids of the required and optional dependencies that load with it. They come earlier in the order. */
  readonly dependencies: readonly string[];
  /** One strict script, with the parts of the SDK that it uses. */
  readonly code: string;
  readonly locate: StackLocator;
  /** By path within the mod. */
  readonly assets: ReadonlyMap<string, AssetFile>;
}

export interface PreparedMods {
  /** In load order, which does not depend on the order of the folders. */
  readonly ready: PreparedMod[];
  /** By id. Each reason is a whole message that names the mod. */
  readonly refused: { id: string; reason: string }[];
  readonly warnings: string[];
}

/** The mods that have not been refused so far, and the problems of those that have. */
interface Candidates {
  readonly sources: Map<string, ModSource>;
  readonly problems: Map<string, string>;
  readonly warnings: string[];
}

type Builder = (id: string, links: LoadOrder["links"]) => Promise<ModBundle | InputError>;

/** A fault in a mod never throws. It refuses that mod and those that require it. */
export function prepareMods(folders: readonly string[], options: { sdk?: string } = {}): Promise<PreparedMods> {
  return withBundler(async () => {
    const candidates = readCandidates(folders);
    const build = createBuilder(candidates.sources, options.sdk ?? projectPath("sdk"));
    // Each refusal changes which dependencies are available, so retry until a pass refuses no more mods.
    let prepared;
    while (!prepared) prepared = await tryPrepare(candidates, build);
    return prepared;
  });
}

function readCandidates(folders: readonly string[]): Candidates {
  const candidates: Candidates = { sources: new Map(), problems: new Map(), warnings: [] };
  const distinct = new Set(folders.map((folder) => existsSync(folder) ? Deno.realPathSync(folder) : resolve(folder)));
  const mods = [...distinct].sort().map((folder) => ({ folder, mod: readMod(folder) }));
  const bundled = join(Deno.realPathSync(projectPath()), "mods");

  for (const [id, sameId] of Map.groupBy(mods, ({ mod }) => idOf(mod))) {
    const outside = sameId.filter(({ folder }) => dirname(folder) !== bundled);
    const { folder, mod } = outside[0] ?? sameId[0];
    if (outside.length > 1) {
      const places = outside.map(({ folder }) => folder).join(" and ");
      candidates.problems.set(id, `${places} have the same id. Leave one out, or give it another id in mod.json.`);
    } else if ("problem" in mod) candidates.problems.set(id, mod.problem);
    else candidates.sources.set(id, mod);
    if (outside.length === 1 && sameId.length > 1) {
      candidates.warnings.push(`The mod in ${folder} takes the place of the bundled mod "${id}".`);
    }
  }
  return candidates;
}

/** Orders and bundles the candidates. On a failed build or a conflict, it refuses that mod and returns undefined. */
async function tryPrepare(candidates: Candidates, build: Builder): Promise<PreparedMods | undefined> {
  const { sources, problems } = candidates;
  const manifests = new Map([...sources].map(([id, { manifest }]) => [id, manifest]));
  const order = planLoadOrder(manifests, new Set(problems.keys()));
  const bundles = await Promise.all([...order.links.keys()].map((id) => build(id, order.links)));

  const ready: PreparedMod[] = [];
  const warnings = [...candidates.warnings, ...order.warnings];
  for (const [id, dependencies] of order.links) {
    const bundle = bundles[ready.length];
    if (bundle instanceof InputError) return void problems.set(id, bundle.message);
    const source = sources.get(id)!;
    const { manifest, folder, assets } = source;
    ready.push({
      manifest,
      folder,
      assets,
      dependencies,
      code: bundle.code,
      locate: createStackLocator(bundle.sourceMap),
    });
    warnings.push(...[...source.warnings, ...bundle.warnings].map((warning) => `Mod "${id}": ${warning}`));
  }
  const conflict = findConflict(ready.map(({ manifest }) => manifest));
  if (conflict) return void problems.set(conflict.id, conflict.problem);

  const refused = [...problems, ...order.problems].sort(([a], [b]) => a < b ? -1 : 1)
    .map(([id, problem]) => ({ id, reason: plainText(`Cannot load mod ${quote(id)}: ${problem}`) }));
  return { ready, refused, warnings: warnings.map(plainText) };
}

/** Returns a function that bundles a mod, and reuses the result for as long as its dependency graph is the same. */
function createBuilder(sources: ReadonlyMap<string, ModSource>, sdkFolder: string): Builder {
  const built = new Map<string, Promise<ModBundle | InputError>>();
  const bundleMod = cachedModBundler(sdkFolder);

  async function build(mod: LinkedMod): Promise<ModBundle | InputError> {
    try {
      return await bundleMod(mod);
    } catch (error) {
      if (error instanceof InputError) return error;
      throw error;
    }
  }

  return (id, links) => {
    const key = JSON.stringify([...reachable(id, links)].map((other) => [other, links.get(other)]));
    if (!built.has(key)) built.set(key, build(link(sources, links).get(id)!));
    return built.get(key)!;
  };
}

function link(sources: ReadonlyMap<string, ModSource>, links: LoadOrder["links"]): Map<string, LinkedMod> {
  const mods = new Map<string, LinkedMod>();
  for (const [id, others] of links) {
    mods.set(id, { source: sources.get(id)!, dependencies: new Map(others.map((other) => [other, mods.get(other)!])) });
  }
  return mods;
}
