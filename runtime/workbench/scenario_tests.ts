/** Implements `mod test`, which finds and runs the scenarios in a mod's folder. */
import { InputError, quote } from "../../engine/text/mod.ts";
import { formatAdvice, formatMismatches, loadScenario, runAndCompare } from "../headless/mod.ts";
import { idOf, listFolder, readMod } from "../mods/mod.ts";
import { formatProblem } from "./problem.ts";
import { openProject } from "./project.ts";

const MAX_CAUSES = 10;

/** `scenario.json`, `<name>.scenario.json`, or any JSON file in a folder named `scenarios`. */
const SCENARIO_FILE = /((^|[./])scenario|(^|\/)scenarios\/.+)\.jsonc?$/i;

/** How one scenario went. */
interface TestResult {
  /** The scenario's path within the mod. */
  readonly path: string;
  readonly description?: string;
  /** The mismatches, or why the scenario could not run. Undefined if it passed. */
  readonly failure?: string;
  /** The warnings about likely mistakes that the round logged. */
  readonly advice?: readonly string[];
}

/**
 * Runs those of a mod's scenarios whose paths hold `filter`, in order of path.
 * @throws {InputError} if there are none.
 */
export async function* testMod(folder: string, filter: string = ""): AsyncGenerator<TestResult> {
  const all = [...listFolder(folder).files].filter(([path]) => SCENARIO_FILE.test(path));
  if (all.length === 0) {
    throw new InputError(`There are no scenarios in ${folder}. Name one scenario.json or <name>.scenario.json.`);
  }
  const chosen = all.filter(([path]) => path.includes(filter));
  if (chosen.length === 0) {
    throw new InputError(`No scenario's path has ${quote(filter)} in it: ${all.map(([path]) => path).join(", ")}.`);
  }
  const id = idOf(readMod(folder));
  let hasFailed = false;
  for (const [path, file] of chosen) {
    const { description, failure, advice } = await run(file.path, path, id);
    const causes = failure && !hasFailed ? await likelyCauses(folder) : [];
    hasFailed ||= failure !== undefined;
    yield { path, description, advice, failure: failure && [failure, ...causes].join("\n") };
  }
}

/** The likely mistakes in the mod's source. Finding them loads the compiler, so it is done only after a failure. */
async function likelyCauses(folder: string): Promise<string[]> {
  const { checkForMistakes } = await import("./type_check.ts");
  using cleanUp = new DisposableStack();
  try {
    return checkForMistakes(await openProject(folder, {}, cleanUp)).slice(0, MAX_CAUSES).map(formatProblem);
  } catch (error) {
    // The mod cannot be read, or nests too deeply for the compiler. The failure itself says more than this would.
    if (error instanceof InputError || error instanceof RangeError) return [];
    throw error;
  }
}

async function run(file: string, path: string, id: string): Promise<Omit<TestResult, "path">> {
  try {
    const loaded = loadScenario(file);
    const { description } = loaded.scenario;
    const { report, mismatches } = await runAndCompare(loaded);
    if (report.mods.some((mod) => mod.id === id)) {
      const failure = mismatches.length > 0 ? formatMismatches(mismatches) : undefined;
      return { description, failure, advice: formatAdvice(report, mismatches) };
    }
    const own = path.split("/").slice(1).map(() => "..").join("/") || ".";
    return { description, failure: `It does not load the mod ${quote(id)}. Add "${own}" to its "mods".` };
  } catch (error) {
    if (error instanceof InputError) return { failure: error.message };
    throw error;
  }
}
