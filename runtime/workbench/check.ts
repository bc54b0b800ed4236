import { InputError } from "../../engine/text/mod.ts";
import type { Problem } from "./problem.ts";
import type { Project } from "./project.ts";
import { dryRunMod, type ModCheckResult } from "./dry_run.ts";
import { checkCode } from "./type_check.ts";

/** All that can be found wrong with a mod without a scenario. */
export async function checkMod(project: Project): Promise<ModCheckResult> {
  const dryRun = await dryRunMod(project);
  // With a dependency missing, the type errors would only be echoes of that.
  const { source, dependencies } = project.mod;
  if (Object.keys(source.manifest.dependencies).some((id) => !dependencies.has(id))) return dryRun;
  const found = codeProblems(project, dryRun);
  // The compiler shows the line of a fault that loading has also run into.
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
    // Loading has limits of its own on size and depth, and has said which was passed.
    return loaded ? [{ severity: "error", message }] : [];
  }
}
