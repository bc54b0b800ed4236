/** The `replay verify` command, which reruns a saved replay and compares each tick. */
import type { Command } from "commander";
import { REPLAY_LIMITS } from "../../engine/replay/limits.ts";
import { plainText } from "../../engine/text/plain_text.ts";
import type { LogEntry } from "../bridge/mod.ts";
import { dataFolder, readBytes, userPath } from "../files/mod.ts";
import { collect } from "./options.ts";

const EXIT_STATUS = `
Exit status:
  0  every tick is as recorded
  1  a tick differs
  2  the round could not be rerun to its end`;

interface Options {
  readonly mods?: readonly string[];
  readonly data?: string;
  readonly logs?: boolean;
}

export function addReplayCommand(program: Command): void {
  program.command("replay")
    .description("work with saved replays")
    .command("verify")
    .description("rerun a replay, and name the first tick that differs")
    .argument("<file>", "a .replay file")
    .option("--mods <dir>", "a mod, a folder of mods or a zip, to use before those installed (repeatable)", collect)
    .option("--data <dir>", "the data folder whose installed mods to use")
    .option("--logs", "print what the mods log")
    .addHelpText("after", EXIT_STATUS)
    .action(verify);
}

async function verify(file: string, { mods = [], data, logs }: Options): Promise<void> {
  const bytes = readBytes(userPath(file), REPLAY_LIMITS.fileBytes, file);
  const { formatVerifyResult: formatVerifyResult, exitCodeOf: exitCodeOf, verifyReplay } = await import(
    "../replay/mod.ts"
  );
  const { resolveMods: resolveMods } = await import("../headless/resolve_mods.ts");
  const { installedModFolders: installedModFolders } = await import("../library/mod.ts");
  using cleanUp = new DisposableStack();
  const { folders } = await resolveMods(mods.map((place) => userPath(place)), ".", "--mods", cleanUp);
  const installed = installedModFolders(dataFolder(data));
  const result = await verifyReplay(bytes, file, { mods: folders, installed, onLog: logs ? print : undefined });
  console.log(formatVerifyResult(result));
  Deno.exitCode = exitCodeOf(result);
}

function print({ tick, mod, level, text }: LogEntry): void {
  console.log(plainText(`tick ${tick} [${mod}] ${level === "info" ? "" : `${level}: `}${text}`));
}
