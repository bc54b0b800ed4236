import { InputError } from "../../engine/text/mod.ts";
import type { Problem } from "./problem.ts";
import type { Project } from "./project.ts";
import { type Trial, tryMod } from "./trial.ts";
import { checkCode } from "./type_check.ts";

/** All that can be found wrong with a mod without a scenario. */
export async function checkMod(project: Project): Promise<Trial> {
  const trial = await tryMod(project);
  // With a dependency missing, the type errors would only be echoes of that.
  const { source, dependencies } = project.mod;
  if (Object.keys(source.manifest.dependencies).some((id) => !dependencies.has(id))) return trial;
  const found = codeProblems(project, trial);
  // The compiler shows the line of a fault that loading has also run into.
  const placed = found.filter(({ severity }) => severity === "error").map(({ place }) =>
    `${place?.path}:${place?.line}:`
  );
  const others = trial.problems.filter(({ message }) => !placed.some((place) => message.includes(` ${place}`)));
  return { ...trial, problems: [...found, ...others] };
}

function codeProblems(project: Project, { loaded }: Trial): Problem[] {
  try {
    return checkCode(project);
  } catch (error) {
    if (!(error instanceof InputError || error instanceof RangeError)) throw error;
    const message = error instanceof RangeError ? "The code nests too deeply to be type-checked." : error.message;
    // Loading has limits of its own on size and depth, and has said which was passed.
    return loaded ? [{ severity: "error", message }] : [];
  }
}
