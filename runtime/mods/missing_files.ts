/**
 * Messages that explain why a path is not in a mod's folder: a typo, the wrong letter case or a link that leads
 * outside.
 */
import { didYouMean, quote } from "../../engine/text/mod.ts";
import type { ModFolder } from "./folder.ts";

/** Sentences that say why `path` is not among the `known` paths of a mod, and what was probably meant. */
export function explainMissing(path: string, known: Iterable<string>): string {
  const paths = [...known];
  const caseVariant = paths.find((other) => other.toLowerCase() === path.toLowerCase());
  if (caseVariant === undefined) return `${quote(path)} is not in the mod's folder.${didYouMean(path, paths)}`;
  return `${quote(path)} differs in letter case from the file ${
    quote(caseVariant)
  }, which fails on some systems. Make them match.`;
}

/** Like `explainMissing`, but it also reports a path that goes through a link out of the folder. */
export function explainMissingInFolder(path: string, { files, strayLinks }: ModFolder): string {
  const link = strayLinks.find((link) => `${path}/`.startsWith(`${link}/`));
  if (link === undefined) return explainMissing(path, files.keys());
  return `${quote(link)} is a link to something outside the mod's folder. Put a copy there instead.`;
}
