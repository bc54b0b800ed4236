/** Walks a TypeScript syntax tree, and converts its positions to lines and columns in a mod's files. */
import type ts from "typescript";
import type { Place } from "./problem.ts";
import { MODS_ROOT } from "./program.ts";

/** A node and every node inside it, parents first. */
export function descendants(root: ts.Node): ts.Node[] {
  const nodes: ts.Node[] = [root];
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
