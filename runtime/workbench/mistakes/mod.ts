/**
 * Finds code that type-checks, but cannot do what it seems to. Every finding is a warning, so that a mod that works
 * still passes `mod check`.
 *
 * @module
 */
import type ts from "typescript";
import type { Problem } from "../problem.ts";
import type { Project } from "../project.ts";
import { descendants, placeOf } from "../syntax.ts";
import { findKeptViews } from "./kept_views.ts";
import { findMissingPartners } from "./missing_partners.ts";
import { SdkNames, type SourceRule } from "./sdk_names.ts";
import { findUnmadeTypes } from "./unmade_types.ts";
import { findUnusedResults } from "./unused_results.ts";
import { findWrongArguments } from "./wrong_arguments.ts";

const RULES: readonly SourceRule[] = [findUnusedResults, findKeptViews, findWrongArguments];

/** The likely mistakes in each of the mod's own files. */
export function findMistakes(
  project: Project,
  program: ts.Program,
  files: readonly ts.SourceFile[],
): Map<ts.SourceFile, Problem[]> {
  const sdk = new SdkNames(program.getTypeChecker());
  const nodes = files.flatMap(descendants);
  const findings = nodes.flatMap((node) => RULES.flatMap((rule) => rule(node, sdk)));
  // A dependency's code may supply what the mod's own never names.
  if (project.all.length === 1) findings.push(...findMissingPartners(nodes, sdk));
  // Only a dependency or a dependant can make a value of the mod's types.
  const { exports, dependencies, optionalDependencies } = project.mod.source.manifest;
  if (exports === undefined && Object.keys({ ...dependencies, ...optionalDependencies }).length === 0) {
    findings.push(...findUnmadeTypes(nodes, sdk));
  }
  const problemsIn = (file: ts.SourceFile): Problem[] =>
    findings.filter(({ node }) => node.getSourceFile() === file).sort((a, b) => a.node.pos - b.node.pos)
      .map(({ node, message }) => ({ severity: "warning", message, place: placeOf(node) }));
  return new Map(files.map((file) => [file, problemsIn(file)]));
}
