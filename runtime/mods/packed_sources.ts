/** An esbuild plugin that lets the SDK and the page be bundled from an installed package. */
import { resolve } from "node:path";
import type { Plugin } from "esbuild";
import { readProjectSource, sourceFileOf } from "../files/mod.ts";

/** Resolves and loads the TypeScript modules that `deno pack` has replaced with JavaScript. */
export const packedSources: Plugin = {
  name: "packed-sources",
  setup(build): void {
    build.onResolve({ filter: /^\..*\.ts$/ }, ({ path: written, resolveDir }) => {
      const path = resolve(resolveDir, written);
      return sourceFileOf(path) === path ? undefined : { path };
    });
    build.onLoad(
      { filter: /\.ts$/, namespace: "file" },
      ({ path }) => sourceFileOf(path) === path ? undefined : { contents: readProjectSource(path), loader: "ts" },
    );
  },
};
