/** Resolves the imports in a mod's code. A mod may import only its own files, the SDK and its declared dependencies. */
import { posix } from "node:path";
import { didYouMean, InputError, quote } from "../../engine/text/mod.ts";
import { mediaTypeOf } from "./assets.ts";
import { MANIFEST_FILE } from "./manifest.ts";
import { explainMissingInFolder } from "./missing_files.ts";
import type { ModSource } from "./read_mod.ts";

export const SDK_SPECIFIER = "@rockpool/sdk";
const MOD_PREFIX = "mod:";

/** A mod, with the dependencies that load before it. */
export interface LinkedMod {
  readonly source: ModSource;
  readonly dependencies: ReadonlyMap<string, LinkedMod>;
}

export interface SourceFile {
  readonly mod: LinkedMod;
  /** Relative to the mod's folder. */
  readonly path: string;
}

/**
 * Returns what an import refers to. The result is "absent" for an optional dependency that is not loaded.
 * @throws {InputError} unless it is a file of that mod, the SDK, or the exports of a declared dependency.
 */
export function resolveImport(specifier: string, importer: SourceFile): SourceFile | "sdk" | "absent" {
  if (specifier === SDK_SPECIFIER) return "sdk";
  if (specifier.startsWith(MOD_PREFIX)) return resolveDependency(specifier.slice(MOD_PREFIX.length), importer.mod);
  if (/^\.\.?([/\\]|$)/.test(specifier)) return resolveRelative(specifier, importer);
  const hint = didYouMean(specifier, [SDK_SPECIFIER]);
  throw new InputError(
    `cannot import ${quote(specifier)}. A mod may import its own files ("./file.ts"), "${SDK_SPECIFIER}" ` +
      `and its dependencies ("${MOD_PREFIX}<id>").${hint}`,
  );
}

export function loaderOf(path: string): "ts" | "js" | "json" {
  const extension = posix.extname(path).toLowerCase();
  if (extension === ".json") return "json";
  if (/^\.m?ts$/.test(extension)) return "ts";
  if (/^\.m?js$/.test(extension)) return "js";
  const cure = mediaTypeOf(path) ? "To use an asset, give its path as text" : "Use TypeScript, JavaScript or JSON";
  throw new InputError(`cannot import ${quote(path)}, which is not code. ${cure}.`);
}

function resolveDependency(id: string, { source, dependencies }: LinkedMod): SourceFile | "absent" {
  const mod = dependencies.get(id);
  const cannot = `cannot import ${quote(MOD_PREFIX + id)}`;
  if (!mod) {
    const { dependencies, optionalDependencies } = source.manifest;
    if (Object.hasOwn(optionalDependencies, id)) return "absent";
    const hint = didYouMean(id, Object.keys({ ...dependencies, ...optionalDependencies }));
    throw new InputError(`${cannot}, which is not declared. Add it to "dependencies" in ${MANIFEST_FILE}.${hint}`);
  }
  const path = mod.source.manifest.exports;
  if (path === undefined) throw new InputError(`${cannot}: its ${MANIFEST_FILE} names no "exports" file.`);
  return { mod, path };
}

function resolveRelative(specifier: string, { mod, path: from }: SourceFile): SourceFile {
  const written = posix.join(posix.dirname(from), specifier.replaceAll("\\", "/")).normalize();
  if (/^\.\.(\/|$)/.test(written)) {
    throw new InputError(`cannot import ${quote(specifier)}, which is outside the mod's folder. Copy it in.`);
  }
  // TypeScript lets an import leave the extension out, or name the JavaScript that the file would become.
  const candidates = [
    written,
    written.replace(/\.(m?)js$/, ".$1ts"),
    ...[".ts", ".js", "/index.ts", "/index.js"].map((ending) => posix.normalize(written + ending)),
  ];
  const { files, strayLinks } = mod.source;
  const path = candidates.find((candidate) => files.has(candidate));
  if (path !== undefined) return { mod, path };
  const folded = new Set([...files.keys(), ...strayLinks].map((file) => file.toLowerCase()));
  const meant = candidates.find((candidate) => folded.has(candidate.toLowerCase())) ?? written;
  throw new InputError(`cannot import ${quote(specifier)}: ${explainMissingInFolder(meant, mod.source)}`);
}
