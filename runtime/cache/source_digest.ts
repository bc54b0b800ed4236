import { existsSync } from "node:fs";
import { projectPath, sourceFileOf } from "../files/mod.ts";
import { digest } from "./digest.ts";

/** These fix the versions of packages. An installed copy has only the last. */
const PACKAGE_VERSION_FILES = ["deno.json", "deno.lock", "package.json"];

// A process runs the code that it started with, so each part is read once.
const digests = new Map<string, string>();

/** Stands for these files and folders of Rockpool, and for the packages that they use. */
export function codeVersionOf(sources: readonly string[]): string {
  const versionFiles = PACKAGE_VERSION_FILES.filter((name) => existsSync(projectPath(name)));
  return digest([...sources, ...versionFiles].map((source) => {
    if (!digests.has(source)) digests.set(source, digestAt(sourceFileOf(projectPath(source))));
    return digests.get(source)!;
  }));
}

/** Covers a file, or the names and contents of all that is in a folder. Hidden files, such as an editor's, are left out. */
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
      // What cannot be read, such as a file that an editor has just renamed, goes into nothing that is made.
    }
  }
}
