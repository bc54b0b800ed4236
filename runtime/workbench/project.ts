/** Opens the mod that a workbench command works on, and finds its dependencies. */
import { existsSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { InputError, quote } from "../../engine/text/mod.ts";
import { resolveMods } from "../headless/mod.ts";
import { bundledMods, findMods, type LinkedMod, MANIFEST_FILE, type ModSource, readMod } from "../mods/mod.ts";

/** The mod that is being worked on, with its dependencies. */
export interface Project {
  readonly mod: LinkedMod;
  /** The mod, and then all that it depends on, directly or not. */
  readonly all: readonly LinkedMod[];
}

/** Where to look for dependencies, besides next to the mod and among the bundled ones. */
interface DependencySources {
  /** Paths of mods, folders of mods or zips. These are searched first. */
  readonly mods?: readonly string[];
  /** The folders of the user's installed mods. */
  readonly installed?: readonly string[];
}

/** An error in the mod, as opposed to one in the command that named it. The message is for the user. */
export class ModFault extends InputError {}

/**
 * The folder of the mod at `path`, which is that folder or its manifest.
 * @throws {InputError}
 */
export function modFolder(path: string): string {
  const folder = resolve(basename(path) === MANIFEST_FILE ? dirname(path) : path);
  const found = findMods(folder);
  if (found[0] === folder) return folder;
  const advice = found.length > 0
    ? `Name one mod, such as ${found[0]}.`
    : "Name a mod's folder, or make one with mod new.";
  throw new InputError(`There is no ${MANIFEST_FILE} in ${folder}. ${advice}`);
}

/**
 * Reads a mod, and finds what it depends on. A dependency that is nowhere to be found is left for loading to report.
 * Zips stay unpacked until `cleanUp` is disposed of.
 * @throws {ModFault} if its manifest or its files are invalid.
 * @throws {InputError} if there is no mod there.
 */
export async function openProject(
  path: string,
  sources: DependencySources,
  cleanUp: DisposableStack,
): Promise<Project> {
  const folder = modFolder(path);
  const source = readMod(folder);
  if ("problem" in source) throw new ModFault(`Cannot load mod ${quote(source.id)}: ${source.problem}`);
  const named = (await resolveMods(sources.mods ?? [], ".", "--mods", cleanUp)).folders;
  const beside = (id: string): string[] => [join(dirname(folder), id)].filter((it) => existsSync(it));
  const known = new Map<string, ReturnType<typeof readMod>>();
  const find = (id: string): ModSource | undefined => {
    for (const candidate of [...named, ...beside(id), ...sources.installed ?? [], ...bundledMods()]) {
      if (!known.has(candidate)) known.set(candidate, readMod(candidate));
      const mod = known.get(candidate)!;
      if ("manifest" in mod && mod.manifest.id === id) return mod;
      // Report a broken copy of the dependency. Skipping it would silently check the mod against some other copy.
      if ("problem" in mod && mod.id === id && existsSync(join(candidate, MANIFEST_FILE))) {
        throw new ModFault(`Cannot load the dependency ${quote(id)}, in ${candidate}: ${mod.problem}`);
      }
    }
  };

  const linked = new Map<string, LinkedMod>();
  const link = (source: ModSource): LinkedMod => {
    const dependencies = new Map<string, LinkedMod>();
    const mod = { source, dependencies };
    linked.set(source.manifest.id, mod);
    for (const id of Object.keys({ ...source.manifest.dependencies, ...source.manifest.optionalDependencies })) {
      const found = linked.get(id)?.source ?? find(id);
      if (found) dependencies.set(id, linked.get(id) ?? link(found));
    }
    return mod;
  };
  return { mod: link(source), all: [...linked.values()] };
}
