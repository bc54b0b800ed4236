/** What `mod new`, `check`, `test`, `pack` and `dev` do and print. workbench_commands.ts declares them. */
import { createHash } from "node:crypto";
import { InputError, plainText } from "../../engine/text/mod.ts";
import { COMMAND, dataFolder, describeFileError, formatBytes, userPath } from "../files/mod.ts";
import { installedModFolders } from "../library/mod.ts";
import * as workbench from "../workbench/mod.ts";
import { type Template, TEMPLATES } from "../workbench/templates.ts";
import { waitForStopSignal } from "./stop_signal.ts";

/** The exit status when the command ran, and found errors in the mod. */
const MOD_HAS_ERRORS = 1;
const MAX_PROBLEMS_SHOWN = 30;

interface ProjectFlags {
  readonly mods?: readonly string[];
  readonly data?: string;
}

/** `mod new` */
export async function create(folderArg: string, { template, id }: { template: Template; id?: string }): Promise<void> {
  const { createMod } = await import("../workbench/scaffold.ts");
  const made = await createMod(userPath(folderArg), template, id);
  const folder = /^[\w./\\:-]+$/.test(folderArg) ? folderArg : `"${folderArg}"`;
  print(`Made "${made.id}", ${TEMPLATES[template]}, in ${userPath(folderArg)}\n  ${made.files.join("  ")}\n`);
  print(`Play it:  ${COMMAND} mod dev ${folder}\nTest it:  ${COMMAND} mod test ${folder}`);
}

/** `mod check` */
export function check(folderArg: string, flags: ProjectFlags): Promise<void> {
  return withProject(folderArg, flags, async (project) => {
    const { checkMod } = await import("../workbench/check.ts");
    const { problems, weapons } = await checkMod(project);
    const isValid = printProblems([...problems, ...await refreshEditor(project)]);
    const { manifest, assets } = project.mod.source;
    const contents = [pluralize(weapons.length, "weapon"), pluralize(assets.size, "asset")].join(", ");
    if (isValid) print(`${manifest.id} ${manifest.version} is in order: ${contents}.`);
  });
}

/** `mod test` */
export async function test(folderArg: string, { filter }: { filter?: string }): Promise<void> {
  const counts = { passed: 0, failed: 0 };
  for await (
    const { path, description, failure, advice = [] } of workbench.testMod(
      workbench.modFolder(userPath(folderArg)),
      filter,
    )
  ) {
    counts[failure ? "failed" : "passed"]++;
    const title = `${path}${description ? `: ${description}` : ""}`.replaceAll("\n", " ");
    print(`${failure ? "FAIL" : "ok  "}  ${title}`);
    for (const text of failure ? [failure, ...advice] : advice) print(text.replace(/^/gm, "      "));
  }
  print(`\n${counts.passed} passed, ${counts.failed} failed`);
  if (counts.failed > 0) Deno.exitCode = MOD_HAS_ERRORS;
}

/** `mod pack` */
export function pack(folderArg: string, flags: ProjectFlags & { out?: string }): Promise<void> {
  return withProject(folderArg, flags, async (project) => {
    const path = workbench.zipPath(project, userPath(flags.out ?? "."));
    if (!printProblems((await workbench.dryRunMod(project)).problems)) return console.error("Nothing was written.");
    const bytes = workbench.packMod(project, path);
    print(`Wrote ${path} (${formatBytes(bytes.length)})\nSHA-256 ${createHash("sha256").update(bytes).digest("hex")}`);
  });
}

/** `mod dev` */
export function develop(
  folderArg: string,
  flags: ProjectFlags & { port: number; map?: string; dummies: number },
): Promise<void> {
  return withProject(folderArg, flags, async (project, cleanUp) => {
    const stopped = waitForStopSignal();
    const { printIfPossible, startPracticeServer } = await import("../server/mod.ts");
    const { id } = project.mod.source.manifest;
    printProblems(await refreshEditor(project));
    const server = await startPracticeServer({
      port: flags.port,
      map: flags.map ?? workbench.PRACTICE_MAP,
      from: userPath("."),
      mods: [...project.all.map(({ source }) => source.folder), workbench.preparePractice(id, cleanUp)],
      watch: true,
    }, { dummies: flags.dummies });
    printIfPossible(`Practise with "${id}" at ${server.url} (saving a file reloads it, and Ctrl-C stops)`);
    await stopped;
    await server.close();
  });
}

async function withProject(
  folderArg: string,
  { mods = [], data }: ProjectFlags,
  work: (project: workbench.Project, cleanUp: DisposableStack) => Promise<void>,
): Promise<void> {
  using cleanUp = new DisposableStack();
  try {
    const around = { mods: mods.map(userPath), installed: installed(data) };
    await work(await workbench.openProject(userPath(folderArg), around, cleanUp), cleanUp);
  } catch (error) {
    if (!(error instanceof workbench.ModFault)) throw error;
    printProblems([{ severity: "error", message: error.message }]);
  }
}

function installed(data: string | undefined): string[] {
  try {
    return installedModFolders(dataFolder(data));
  } catch (error) {
    // A build machine may have no home folder, and so no data folder. The mod can still be checked.
    if (data === undefined && error instanceof InputError) return [];
    throw error;
  }
}

/** Updates the mod's editor files. A failure is only a warning, so that a read-only mod can be checked and played. */
async function refreshEditor(project: workbench.Project): Promise<workbench.Problem[]> {
  const { refreshEditorFiles, usesEditorFiles } = await import("../workbench/editor_files.ts");
  try {
    if (usesEditorFiles(project)) refreshEditorFiles(project);
    return [];
  } catch (error) {
    return [{ severity: "warning", message: `Cannot update the editor's files: ${describeFileError(error)}` }];
  }
}

/** Prints the problems, and returns true if none of them is an error. */
function printProblems(problems: readonly workbench.Problem[]): boolean {
  const errors = problems.filter(({ severity }) => severity === "error");
  const shown = [...errors, ...problems.filter(({ severity }) => severity !== "error")].slice(0, MAX_PROBLEMS_SHOWN);
  for (const problem of shown) console.error(`${workbench.formatProblem(problem)}\n`);
  if (errors.length === 0) return true;
  const cut = problems.length > shown.length ? `, of which the first ${shown.length} are shown` : "";
  console.error(`Found ${pluralize(errors.length, "error")}${errors.length > shown.length ? cut : ""}.`);
  Deno.exitCode = MOD_HAS_ERRORS;
  return false;
}

function pluralize(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

function print(text: string): void {
  console.log(plainText(text));
}
