/** The entry point of the command line: parses the arguments, runs the command and reports any error. */
import { Command, CommanderError } from "commander";
import { InputError } from "../../engine/text/input_error.ts";
import { plainText } from "../../engine/text/plain_text.ts";
import { COMMAND } from "../files/paths.ts";
import { addModCommand } from "./mod_command.ts";
import { addReplayCommand } from "./replay_command.ts";
import { addSimCommand } from "./sim_command.ts";
import { addStartCommand } from "./start_command.ts";

/** The exit status when a command could not run at all. */
const CANNOT_RUN = 2;

function createProgram(): Command {
  const program = new Command(COMMAND)
    .description("Rockpool, an arena fighter for fish")
    .exitOverride()
    .showHelpAfterError("Add --help to see how the command is used.")
    .configureOutput({ outputError: (text, write) => write(plainText(text)) });
  addStartCommand(program);
  addSimCommand(program);
  addModCommand(program);
  addReplayCommand(program);
  return program;
}

function report(error: unknown): void {
  // Commander has printed its own message, or the help that was asked for.
  if (error instanceof CommanderError) return void (Deno.exitCode = error.exitCode === 0 ? 0 : CANNOT_RUN);
  Deno.exitCode = CANNOT_RUN;
  if (Deno.env.get("ROCKPOOL_DEBUG")) return console.error(error);
  const message = plainText(error instanceof Error ? error.message : String(error));
  console.error(`error: ${message}${error instanceof InputError ? "" : " (Set ROCKPOOL_DEBUG=1 for the trace.)"}`);
}

try {
  await createProgram().parseAsync(Deno.args, { from: "user" });
} catch (error) {
  report(error);
}
