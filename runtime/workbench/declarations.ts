/** Generates the `.d.ts` files that give a modder's editor the types of the SDK and of the mod's dependencies. */
import { posix } from "node:path";
import ts from "typescript";
import { createProgram, exportsOf, resolveSpecifier, SDK_ENTRY } from "./program.ts";
import type { Project } from "./project.ts";

/** Declaration files that refer only to each other. */
interface Declarations {
  /** By path. */
  readonly files: ReadonlyMap<string, string>;
  /** The path of the file for each name that the mod may import. */
  readonly entries: ReadonlyMap<string, string>;
}

/**
 * The types of the SDK and of the mod's dependencies. Their sources would not do for an editor, which would then need
 * Rockpool's own packages and compiler options.
 */
export function emitDeclarations(project: Project): Declarations {
  const options = { noEmit: false, declaration: true, emitDeclarationOnly: true, noCheck: true, outDir: "/out" };
  const program = createProgram(project, options);
  const entries = new Map([
    ["@rockpool/sdk", SDK_ENTRY],
    ...[...project.mod.dependencies].flatMap(([id, mod]) => exportsOf(mod).map((name) => [`mod:${id}`, name] as const)),
  ]);
  const files = new Map<string, string>();
  const reached = new Set(entries.values());
  for (const name of reached) {
    const source = program.getSourceFile(name);
    if (!source) continue;
    let text = source.isDeclarationFile || name.endsWith(".json") ? source.text : "export {};\n";
    if (!name.endsWith(".json")) program.emit(source, (_, emitted) => text = emitted);
    // From the last to the first, so that each edit leaves the earlier positions as they are.
    for (const { fileName, pos } of ts.preProcessFile(text).importedFiles.sort((a, b) => b.pos - a.pos)) {
      const target = resolveSpecifier(project, fileName, name);
      if (target === undefined) continue;
      reached.add(target);
      const path = posix.relative(posix.dirname(name), `/${declarationPath(target)}`);
      text = text.slice(0, pos + 1) + (path.startsWith("..") ? path : `./${path}`) +
        text.slice(pos + 1 + fileName.length);
    }
    files.set(declarationPath(name), text);
  }
  return { files, entries: new Map([...entries].map(([specifier, name]) => [specifier, declarationPath(name)])) };
}

function declarationPath(name: string): string {
  return name.slice(1).replace(/(\.d)?\.m?[jt]s$/, ".d.ts");
}
