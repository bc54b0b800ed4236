/** Bundles a mod, its dependencies' exports and the SDK into the one script that its sandbox runs. */
import type { Message, OnLoadResult, OnResolveResult, Plugin } from "esbuild";
import { InputError } from "../../engine/text/mod.ts";
import { formatBytes } from "../files/mod.ts";
import { bundle, BundlerFailure, GUEST_OPTIONS, isBuildFailure } from "./bundler.ts";
import { type LinkedMod, loaderOf, resolveImport, SDK_SPECIFIER, type SourceFile } from "./imports.ts";
import { MAX_SOURCE_BYTES } from "./limits.ts";
import { ownSourceMap } from "./source_map.ts";
import { BOOT_EXPORT, type SdkBundle } from "./sdk_bundle.ts";
import { readSource } from "./read_source.ts";

const MAX_MESSAGES = 5;

/**
 * esbuild names a module "<namespace>:<path>". A mod's files are "mod:<id>/<path>". Other modules are generated here.
 */
const MOD_NAMESPACE = "mod";
const GENERATED_NAMESPACE = "rockpool";

export interface ModBundle {
  readonly code: string;
  /** For the mod's own files only. */
  readonly sourceMap: string;
  readonly warnings: readonly string[];
}

/**
 * Builds a mod's script and source map.
 * @throws {InputError} with the file, line and column of each fault.
 */
export async function bundleMod(mod: LinkedMod, sdk: SdkBundle): Promise<ModBundle> {
  const { id, main, exports } = mod.source.manifest;
  const prefix = `${MOD_NAMESPACE}:${id}/`;
  const entry = `import { ${BOOT_EXPORT} as boot } from "core"; import mod from "main"; boot(mod);`;
  try {
    // Build the `exports` file too, so that an error in it refuses this mod even if the mod never imports that file.
    if (exports !== undefined) await build(confinedImports('import "main";', { mod, path: exports }, sdk));
    const { outputFiles: [map, script], warnings } = await build(confinedImports(entry, { mod, path: main }, sdk));
    return {
      code: script.text,
      sourceMap: ownSourceMap(map.text, prefix),
      warnings: describeAll(warnings, prefix, main),
    };
  } catch (error) {
    if (error instanceof BundlerFailure) throw new InputError(`${error.message} Simplify its most deeply nested code.`);
    if (!isBuildFailure(error)) throw error;
    throw new InputError(describeAll(error.errors, prefix, main).join("\n"));
  }
}

function build(plugin: Plugin): ReturnType<typeof bundle> {
  return bundle({
    ...GUEST_OPTIONS,
    entryPoints: ["entry"],
    outfile: "mod.js",
    format: "iife",
    banner: { js: '"use strict";' },
    // Mods are ES modules. Left alone, esbuild would search the disk for `require("../" + name)`.
    define: { require: "undefined", module: "undefined" },
    minifyWhitespace: true,
    minifySyntax: true,
    legalComments: "none",
    sourcemap: "external",
    sourcesContent: false,
    plugins: [plugin],
  });
}

/** An esbuild plugin that resolves and loads every import itself, so that esbuild reads nothing from disk. */
function confinedImports(entry: string, main: SourceFile, sdk: SdkBundle): Plugin {
  const generated: Record<string, string> = {
    entry,
    core: sdk.code,
    sdk: `export { ${sdk.publicNames.join(", ")} } from "core";`,
    // A missing import from a CommonJS module is undefined and not an error, so a mod can test for an optional
    // dependency.
    absent: "exports.default = undefined;",
  };
  let sourceBytes = 0;

  function locateModule(target: SourceFile | string): OnResolveResult {
    if (typeof target === "string") return { namespace: GENERATED_NAMESPACE, path: target };
    loaderOf(target.path);
    return { namespace: MOD_NAMESPACE, path: `${target.mod.source.manifest.id}/${target.path}`, pluginData: target };
  }

  async function load(file: SourceFile): Promise<OnLoadResult> {
    sourceBytes += file.mod.source.files.get(file.path)!.size;
    if (sourceBytes > MAX_SOURCE_BYTES) {
      throw new InputError(`its code comes to more than the limit of ${formatBytes(MAX_SOURCE_BYTES)}.`);
    }
    return { contents: await readSource(file), loader: loaderOf(file.path), pluginData: file };
  }

  return {
    name: "confine",
    setup(build): void {
      build.onResolve({ filter: /^/ }, ({ path, namespace, pluginData }) =>
        returnInputErrors(() => {
          if (namespace === MOD_NAMESPACE) return locateModule(resolveImport(path, pluginData));
          return locateModule(path === "main" ? main : path);
        }));
      build.onLoad({ filter: /^/, namespace: GENERATED_NAMESPACE }, ({ path }) => ({ contents: generated[path] }));
      build.onLoad(
        { filter: /^/, namespace: MOD_NAMESPACE },
        ({ pluginData }) => returnInputErrors(() => load(pluginData)),
      );
      build.onLoad({ filter: /^/ }, () => ({ errors: [{ text: "an import must name one file, in plain text." }] }));
    },
  };
}

/**
 * Returns an `InputError` as a result. esbuild reports a returned error at the import, but a thrown one at this file.
 */
async function returnInputErrors<T>(work: () => T | Promise<T>): Promise<T | { errors: { text: string }[] }> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { errors: [{ text: error.message }] };
  }
}

function describeAll(messages: readonly Message[], prefix: string, main: string): string[] {
  const relevant = messages.filter(({ location }) => location?.file !== `${GENERATED_NAMESPACE}:core`);
  const lines = new Set(
    relevant.filter(({ text }) => !text.includes(`${GENERATED_NAMESPACE}:absent`)).map((message) =>
      describe(message, prefix, main)
    ),
  );
  return [...lines].slice(0, MAX_MESSAGES);
}

function describe({ text, location, notes }: Message, prefix: string, main: string): string {
  const inMod = location?.file.startsWith(`${MOD_NAMESPACE}:`);
  if (!inMod && text.endsWith('for import "default"')) {
    return `${main} has no default export. End it with: export default defineMod((mod) => { … });`;
  }
  const message = text.replaceAll(prefix, "").replaceAll(`${GENERATED_NAMESPACE}:sdk`, SDK_SPECIFIER);
  if (!location || !inMod) return message;
  const hint = notes.find((note) => note.text.startsWith("Did you mean"))?.text ?? "";
  // esbuild counts columns in bytes, and editors in characters.
  const column =
    new TextDecoder().decode(new TextEncoder().encode(location.lineText).subarray(0, location.column)).length;
  const place = `${location.file.replace(prefix, "")}:${location.line}:${column + 1}`;
  return `${message}${hint && `. ${hint}`}\n  at ${place}`;
}
