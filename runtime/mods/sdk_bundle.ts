/** Bundles the SDK into one module, marked so that each mod's build can tree-shake the parts that it does not use. */
import { join, resolve } from "node:path";
import type { Plugin } from "esbuild";
import { bundle, GUEST_OPTIONS, inputsOf } from "./bundler.ts";
import { packedSources } from "./packed_sources.ts";

const ENVIRONMENT = "guest/environment.ts";

/** The name under which the bundle exports `boot`. Mods cannot import it. */
export const BOOT_EXPORT = "__boot";

/** The SDK's code as one module, and the names that mods may import from it. */
export interface SdkBundle {
  readonly code: string;
  readonly publicNames: readonly string[];
}

/** Builds the SDK once for all mods, which spares each of them from reading the engine's many files. */
export async function bundleSdk(folder: string): Promise<SdkBundle & { inputs: string[] }> {
  const entry = `import "./${ENVIRONMENT}";
    export * from "./mod.ts";
    export { boot as ${BOOT_EXPORT} } from "./guest/boot.ts";`;
  const { outputFiles, metafile } = await bundle({
    ...GUEST_OPTIONS,
    stdin: { contents: entry, resolveDir: folder },
    absWorkingDir: folder,
    format: "esm",
    mainFields: ["module", "main"],
    legalComments: "none",
    // A template literal could contain a line that `markDefinitionsPure` takes for the start of a statement.
    supported: { "template-literal": false },
    plugins: [withoutSideEffects(folder), packedSources],
  });
  const publicNames = Object.values(metafile.outputs)[0].exports.filter((name) => name !== BOOT_EXPORT);
  return { code: markDefinitionsPure(outputFiles[0].text), publicNames, inputs: inputsOf(metafile, folder) };
}

/** Lets esbuild drop a module, or a package, of which nothing is used. */
function withoutSideEffects(folder: string): Plugin {
  const environment = join(folder, ENVIRONMENT);
  return {
    name: "without-side-effects",
    setup(build): void {
      build.onResolve({ filter: /./ }, async ({ path, resolveDir, kind, pluginData }) => {
        if (pluginData === build) return undefined;
        if (path === "@rockpool/sdk") return { path: join(folder, "mod.ts"), sideEffects: false };
        const found = /^\..*\.ts$/.test(path)
          ? { path: resolve(resolveDir, path) }
          : await build.resolve(path, { resolveDir, kind, pluginData: build });
        return { ...found, sideEffects: found.path === environment };
      });
    },
  };
}

/**
 * To esbuild, `var X = defineComponent({ … field.f64() … })` might have an effect, so it would stay even if unused.
 * This wraps each such value in a call that is marked as pure. It relies on how esbuild prints: a comment names each
 * module, and only the first line of a top-level statement starts with a letter.
 */
function markDefinitionsPure(code: string): string {
  let module = "";
  return code.split(/^(?=[^\s)\]}])/m).map((statement) => {
    if (statement.startsWith("// ")) module = statement.slice(3).trim();
    const [, name, value] = /^var ([\w$]+) = (.*);\s*$/s.exec(statement) ?? [];
    if (name === undefined || module === ENVIRONMENT || isPlainlyPure(value)) return statement;
    return `var ${name} = /* @__PURE__ */ (() => (${value}))();\n`;
  }).join("");
}

/** Wrapping would cost a function its name, and keep a constant from being inlined. */
function isPlainlyPure(value: string): boolean {
  return /^(class\b|function\b|async\b|\([^()]*\) =>|-?[\d.e]+$)/.test(value);
}
