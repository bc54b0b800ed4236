/** Bundles the browser client in `web/` with esbuild, into the files that the server serves. */
import { basename, extname } from "node:path";
import { projectPath } from "../files/mod.ts";
import { bundleCached } from "../mods/mod.ts";
import type { ServedFile } from "./routes.ts";

const CONTENT_TYPES: Readonly<Record<string, string>> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".svg": "image/svg+xml",
  ".woff2": "font/woff2",
};

/** Returns the files by URL path. Each module that the page loads with `import()` is a separate file. */
export async function buildClientFiles(): Promise<ReadonlyMap<string, ServedFile>> {
  const outputFiles = await bundleCached({
    absWorkingDir: projectPath(),
    entryPoints: ["web/index.html", "web/icon.svg", "web/main.tsx", "web/styles/main.css"],
    entryNames: "[name]",
    outdir: "client",
    loader: { ".html": "copy", ".svg": "copy", ".woff2": "file" },
    format: "esm",
    splitting: true,
    target: "es2023",
    minify: true,
    // These are set here because esbuild ignores the tsconfig of an installed package.
    jsx: "automatic",
    jsxImportSource: "preact",
    tsconfigRaw: {},
  });
  return new Map(outputFiles.map(({ path, contents }) => [
    extname(path) === ".html" ? "/" : `/client/${basename(path)}`,
    { bytes: contents, contentType: CONTENT_TYPES[extname(path)] },
  ]));
}
