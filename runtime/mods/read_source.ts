/** Reads one of a mod's source files for bundling, and rejects code that is unsafe to give to esbuild. */
import type { TransformResult } from "esbuild";
import { InputError, parseJson } from "../../engine/text/mod.ts";
import { readText } from "../files/mod.ts";
import { GUEST_OPTIONS, isBuildFailure, loadEsbuild } from "./bundler.ts";
import { loaderOf, type SourceFile } from "./imports.ts";
import { MAX_BRACKET_DEPTH, MAX_SOURCE_BYTES } from "./limits.ts";

/** Matches every `import(…)`, whatever comment stands before its bracket, and some harmless text besides. */
const POSSIBLE_DYNAMIC_IMPORT = /\bimport\s*[(./<-]/;

/**
 * The text of a mod's file, as esbuild should see it.
 * @throws {InputError}
 */
export async function readSource({ mod, path }: SourceFile): Promise<string> {
  const text = readText(mod.source.files.get(path)!.path, MAX_SOURCE_BYTES, path);
  const loader = loaderOf(path);
  if (loader === "json") return JSON.stringify(parseJson(text, path));
  refuseDeepNesting(text, path);
  await refuseDynamicImport(text, path, loader);
  // A source map of the mod's own would move every line that `locate` reports.
  return text.replace(/^\/\/[#@] sourceMappingURL=.*/gm, "");
}

/**
 * esbuild's parser has no recursion limit. The count is approximate, as it includes brackets in strings and comments.
 */
function refuseDeepNesting(text: string, path: string): void {
  let depth = 0;
  for (const { 0: bracket, index } of text.matchAll(/[()[\]{}]/g)) {
    depth = "([{".includes(bracket) ? depth + 1 : Math.max(0, depth - 1);
    if (depth > MAX_BRACKET_DEPTH) {
      throw new InputError(
        `${formatPosition(text, path, index)}: brackets may nest at most ${MAX_BRACKET_DEPTH} deep.`,
      );
    }
  }
}

/** For `import("../" + name)`, esbuild searches the disk without asking the resolver, so it must never meet one. */
async function refuseDynamicImport(text: string, path: string, loader: "ts" | "js"): Promise<void> {
  const suspect = POSSIBLE_DYNAMIC_IMPORT.exec(text);
  if (!suspect) return;
  const { transform } = await loadEsbuild();
  const print = (allowed: boolean): Promise<TransformResult> =>
    transform(text, { ...GUEST_OPTIONS, loader, logLevel: "silent", supported: { "dynamic-import": allowed } });
  try {
    if ((await print(true)).code === (await print(false)).code) return;
  } catch (error) {
    // The build cannot be left to report this, as it follows a file's imports even after some errors.
    if (!isBuildFailure(error)) throw error;
    const [{ text: problem, location }] = error.errors;
    throw new InputError(`${path}:${location?.line ?? 1}:${(location?.column ?? 0) + 1}: ${problem}`);
  }
  throw new InputError(
    `${formatPosition(text, path, suspect.index)}: a mod cannot call import(). Use an import statement.`,
  );
}

function formatPosition(text: string, path: string, index: number): string {
  const lines = text.slice(0, index).split("\n");
  return `${path}:${lines.length}:${lines[lines.length - 1].length + 1}`;
}
