/** Implements `mod check`: a dry run of the mod, and a type check of its code. */
import { InputError } from "../../engine/text/mod.ts";
import type { Problem } from "./problem.ts";
import type { Project } from "./project.ts";
import { dryRunMod, type ModCheckResult } from "./dry_run.ts";
import { checkCode } from "./type_check.ts";

/** Finds every problem that can be found without a scenario. */
export async function checkMod(project: Project): Promise<ModCheckResult> {
  const dryRun = await dryRunMod(project);
  // If a dependency is missing, type errors would only be consequences of that.
  const { source, dependencies } = project.mod;
  if (Object.keys(source.manifest.dependencies).some((id) => !dependencies.has(id))) return dryRun;
  const found = codeProblems(project, dryRun);
  // If the compiler and the dry run both report an error on one line, keep only the compiler's, which shows the source.
  const placed = found.filter(({ severity }) => severity === "error").map(({ place }) =>
    `${place?.path}:${place?.line}:`
  );
  const others = dryRun.problems.filter(({ message }) => !placed.some((place) => message.includes(` ${place}`)));
  return { ...dryRun, problems: [...found, ...others] };
}

function codeProblems(project: Project, { loaded }: ModCheckResult): Problem[] {
  try {
    return checkCode(project);
  } catch (error) {
    if (!(error instanceof InputError || error instanceof RangeError)) throw error;
    const message = error instanceof RangeError ? "The code nests too deeply to be type-checked." : error.message;
    // The loader has its own limits on size and depth. If it refused the mod, it has already reported the limit.
    return loaded ? [{ severity: "error", message }] : [];
  }
}
