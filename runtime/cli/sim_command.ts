/** The `sim` command, which runs a scenario with no browser. */
import type { Command } from "commander";
import { userPath } from "../files/paths.ts";

const EXIT_STATUS = `
Exit status:
  0  all mods kept running
  1  a mod was stopped or refused
  2  the match could not run`;

export function addSimCommand(program: Command): void {
  program.command("sim")
    .description("run a match at full speed, with no browser")
    .argument("<scenario>", "a JSON file that names the map, mods, players and inputs")
    .option("--json", "print the result as one JSON object")
    .addHelpText("after", EXIT_STATUS)
    .action(async (path: string, options: { json?: boolean }): Promise<void> => {
      const { formatReport, runScenarioFile } = await import("../headless/mod.ts");
      const report = await runScenarioFile(userPath(path));
      console.log(options.json ? toJson(report) : formatReport(report));
      Deno.exitCode = report.mods.every(({ state }) => state === "running") ? 0 : 1;
    });
}

/** JSON leaves the control characters above 126 as they are, and a terminal would act on them. */
function toJson(value: unknown): string {
  return JSON.stringify(value, null, 2).replace(/[\x7f-\x9f]/g, (it) => `\\u00${it.charCodeAt(0).toString(16)}`);
}
