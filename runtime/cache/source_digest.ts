/**
 * Hashes files and folders, so that a change to Rockpool's code or packages invalidates the cache entries built with
 * them.
 */
import { existsSync } from "node:fs";
import { projectPath, sourceFileOf } from "../files/mod.ts";
import { digest } from "./digest.ts";

/** These files pin the versions of packages. An installed copy of Rockpool has only the last. */
const PACKAGE_VERSION_FILES = ["deno.json", "deno.lock", "package.json"];

// A process keeps running the code that it started with, so each source is hashed only once.
const digests = new Map<string, string>();

/** A digest of these Rockpool files and folders, and of the package versions. */
export function codeVersionOf(sources: readonly string[]): string {
  const versionFiles = PACKAGE_VERSION_FILES.filter((name) => existsSync(projectPath(name)));
  return digest([...sources, ...versionFiles].map((source) => {
    if (!digests.has(source)) digests.set(source, digestAt(sourceFileOf(projectPath(source))));
    return digests.get(source)!;
  }));
}

/** Hashes a file, or the names and contents of everything in a folder except hidden files, such as an editor's. */
export function digestAt(path: string): string {
  return digest(Deno.statSync(path).isDirectory ? partsIn(path) : [Deno.readFileSync(path)]);
}

function* partsIn(folder: string): Generator<string | Uint8Array> {
  const entries = [...Deno.readDirSync(folder)].filter(({ name }) => !name.startsWith("."));
  for (const { name, isDirectory } of entries.sort((a, b) => a.name < b.name ? -1 : 1)) {
    yield name;
    try {
      yield* isDirectory ? partsIn(`${folder}/${name}`) : [Deno.readFileSync(`${folder}/${name}`)];
    } catch {
      // An unreadable file, such as one that an editor has just renamed, cannot be an input of any build either.
    }
  }
}
