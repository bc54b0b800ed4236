/** Reads Rockpool's own TypeScript source, in a clone or from the source maps of an installed package. */
import { Buffer } from "node:buffer";
import { existsSync } from "node:fs";

const SOURCE_MAP = "//# sourceMappingURL=data:application/json;base64,";
/** `deno pack` changes the ends of relative imports, in the source map too. */
const REWRITTEN_IMPORT = /(\b(?:from |import[ (])"\.[^"]*)\.js"/g;

/** The file that holds one of Rockpool's TypeScript modules: itself, or the JavaScript that `deno pack` made of it. */
export function sourceFileOf(path: string): string {
  const transpiled = path.replace(/\.ts$/, ".js");
  return !existsSync(path) && existsSync(transpiled) ? transpiled : path;
}

/**
 * One of Rockpool's TypeScript modules, as it was written. In a tarball that text survives only in a source map.
 * Building from it gives mods the same code as in a clone, so that they use the same fuel and replays carry over.
 */
export function readProjectSource(path: string): string | undefined {
  const sourceFile = sourceFileOf(path);
  if (!existsSync(sourceFile)) return undefined;
  const text = Deno.readTextFileSync(sourceFile);
  if (sourceFile === path) return text;
  const start = text.lastIndexOf(`\n${SOURCE_MAP}`);
  if (start < 0) throw new Error(`${sourceFile} has no source map. Pack Rockpool again, without --no-source-maps.`);
  const map = JSON.parse(Buffer.from(text.slice(start + 1 + SOURCE_MAP.length), "base64").toString());
  return (map.sourcesContent?.[0] ?? declarationsOf(path)).replace(REWRITTEN_IMPORT, '$1.ts"');
}

/** A module of nothing but types has an empty source map. It has a declaration file if any of them is public. */
function declarationsOf(path: string): string {
  const file = path.replace(/\.ts$/, ".d.ts");
  return existsSync(file) ? Deno.readTextFileSync(file) : "export {};\n";
}
