/** Implements `mod check`: a dry run of the mod, a trial of its weapons, and a type check of its code. */
import { InputError } from "../../engine/text/mod.ts";
import type { Problem } from "./problem.ts";
import type { Project } from "./project.ts";
import { dryRunMod, type ModCheckResult } from "./dry_run.ts";
import { checkCode } from "./type_check.ts";
import { tryWeapons } from "./weapon_trial.ts";

/** Finds every problem that can be found without a scenario. */
export async function checkMod(project: Project): Promise<ModCheckResult> {
  const dryRun = await dryRunMod(project);
  // If a dependency is missing, type errors would only be consequences of that.
  const { source, dependencies } = project.mod;
  if (Object.keys(source.manifest.dependencies).some((id) => !dependencies.has(id))) return dryRun;
  const found = codeProblems(project, dryRun);
  // If the compiler and a run both report a problem on one line, keep only the compiler's, which shows the source.
  const isRepeat = ({ message, severity }: Problem): boolean =>
    found.some((it) =>
      (it.severity === "error" || severity === "warning") && message.includes(` ${it.place?.path}:${it.place?.line}:`)
    );
  const hasErrors = dryRun.problems.some(({ severity }) => severity === "error");
  const others = [...dryRun.problems, ...hasErrors ? [] : await tryWeapons(project, dryRun)].filter((it) =>
    !isRepeat(it)
  );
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
