/** Declares the `mod` subcommands for writing a mod. Their code is loaded when one runs. */
import { type Command, InvalidArgumentError, Option } from "commander";
import { MAX_PLAYERS } from "../../engine/protocol/room.ts";
import { TEMPLATES } from "../workbench/templates.ts";
import { collect, portOption } from "./options.ts";

const MAX_DUMMIES = MAX_PLAYERS - 1;

const DEPENDENCIES = `
Dependencies are looked for in --mods, then in a folder named for their id next
to the mod, then among your installed mods, and then among the bundled ones.`;

type Actions = typeof import("./workbench_actions.ts");

export function addWorkbenchCommands(mod: Command): void {
  const actions = (): Promise<Actions> => import("./workbench_actions.ts");
  const kinds = Object.entries(TEMPLATES).map(([name, what]) => `  ${name.padEnd(15)}${what}`).join("\n");

  mod.command("new")
    .description("make a working mod, with a test and editor set-up")
    .argument("<folder>", "a new or empty folder")
    .addOption(
      new Option("-t, --template <kind>", "what to start from").choices(Object.keys(TEMPLATES)).default(
        "environmental",
      ),
    )
    .option("--id <id>", "the mod's id, if not the folder's name")
    .addHelpText("after", `\nTemplates:\n${kinds}\n${exitStatus("the mod was made")}`)
    .action(async (folder, flags) => (await actions()).create(folder, flags));

  addProjectArguments(mod.command("dev"))
    .description("practise against dummies, and reload the mod when it is saved")
    .addOption(portOption())
    .option("--map <id|file>", "a map to use in place of the practice range")
    .option("--dummies <number>", `how many, up to ${MAX_DUMMIES}`, parseDummies, 3)
    .addHelpText("after", exitStatus("it was stopped with Ctrl-C", "mod.json is faulty"))
    .action(async (folder, flags) => (await actions()).develop(folder, flags));

  addProjectArguments(mod.command("check"))
    .description("check a mod's manifest, types and assets, and load it")
    .addHelpText("after", exitStatus("there were no errors", "the mod has errors"))
    .action(async (folder, flags) => (await actions()).check(folder, flags));

  mod.command("test")
    .description("run a mod's scenarios against what they expect")
    .argument("[folder]", "the mod's folder", ".")
    .option("--filter <text>", "only the scenarios whose paths have this text")
    .addHelpText("after", "\nScenarios are scenario.json, *.scenario.json and the JSON files in scenarios/.")
    .addHelpText("after", exitStatus("all passed", "one failed"))
    .action(async (folder, flags) => (await actions()).test(folder, flags));

  addProjectArguments(mod.command("pack"))
    .description("zip a mod for players to install")
    .option("-o, --out <file>", "the zip, or a folder for it (default: <id>-<version>.zip, here)")
    .addHelpText("after", exitStatus("the zip was written", "the mod would not load"))
    .action(async (folder, flags) => (await actions()).pack(folder, flags));

  mod.command("ulid")
    .description("print a new id for a component, resource or event")
    .action(async () => {
      const { ulid } = await import("ulid");
      console.log(ulid());
    });
}

function addProjectArguments(command: Command): Command {
  return command
    .argument("[folder]", "the mod's folder", ".")
    .option("--mods <path>", "a mod, folder of mods or zip with dependencies (may be repeated)", collect)
    .option("--data <folder>", "look for installed mods here, in place of your data folder")
    .addHelpText("after", DEPENDENCIES);
}

function exitStatus(success: string, failure?: string): string {
  return `\nExit status:\n  0  ${success}\n${failure ? `  1  ${failure}\n` : ""}  2  the command could not run`;
}

function parseDummies(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= MAX_DUMMIES) return Number(text);
  throw new InvalidArgumentError(`Give a whole number from 0 to ${MAX_DUMMIES}.`);
}
