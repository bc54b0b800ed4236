/** Walks a TypeScript syntax tree, and converts its positions to lines and columns in a mod's files. */
import type ts from "typescript";
import type { Place } from "./problem.ts";
import { MODS_ROOT } from "./program.ts";

/** Every node of a file, parents first. */
export function descendants(file: ts.SourceFile): ts.Node[] {
  const nodes: ts.Node[] = [file];
  for (const node of nodes) node.forEachChild((child) => void nodes.push(child));
  return nodes;
}

/** Where a node is, within its mod. */
export function placeOf(node: ts.Node): Place {
  return placeIn(node.getSourceFile(), node.getStart(), node.getWidth());
}

/** Where some characters of a file are, within its mod. */
export function placeIn(file: ts.SourceFile, start: number, length: number): Place {
  const { line, character } = file.getLineAndCharacterOfPosition(start);
  return {
    path: file.fileName.slice(file.fileName.indexOf("/", MODS_ROOT.length) + 1),
    line: line + 1,
    column: character + 1,
    length,
    source: file.text.slice(start - character, file.getLineEndOfPosition(start)),
  };
}
