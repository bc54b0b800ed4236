/** The `start` command, which serves the game until it is interrupted. */
import type { Command } from "commander";
import { plainText } from "../../engine/text/plain_text.ts";
import { dataFolder, userPath } from "../files/mod.ts";
import { waitForStopSignal } from "./stop_signal.ts";
import { collect, portOption } from "./options.ts";

interface StartFlags {
  readonly port: number;
  readonly map?: string;
  readonly mods?: readonly string[];
  readonly data?: string;
  readonly lan?: boolean;
  readonly publicUrl?: string;
}

export function addStartCommand(program: Command): void {
  program.command("start")
    .description("serve the game to browsers")
    .addOption(portOption())
    .option("--lan", "let the local network join, and not only this machine")
    .option("--public-url <url>", "where a reverse proxy serves the game, such as https://fish.example.org")
    .option("--map <id|file>", "the first map: a bundled map, a mod's map or a Tiled file")
    .option("--mods <folder>", "also enable this mod or folder of mods (may be repeated)", collect)
    .option("--data <folder>", "use this in place of your data folder")
    .showHelpAfterError(false)
    .configureOutput({ outputError: (text, write) => write(plainText(text).replace("\n(Did", " (Did")) })
    .action(start);
}

async function start(flags: StartFlags): Promise<void> {
  const [{ printIfPossible, startServer }, { banner }, { findWriteError }] = await Promise.all([
    import("../server/mod.ts"),
    import("./banner.ts"),
    import("./data_folder_check.ts"),
  ]);
  const data = dataFolder(flags.data);
  const writeError = findWriteError(data);
  // If the default folder cannot be written to, play goes on with a warning. A folder named by --data must work.
  if (writeError && flags.data !== undefined) throw writeError;
  const hostKey = Deno.env.get("ROCKPOOL_HOST_KEY") || undefined;
  const server = await startServer({ ...flags, data, hostKey, watch: true, from: userPath(".") });
  const stopped = waitForStopSignal();
  if (writeError) printIfPossible(`warning: ${writeError.message}`);
  printIfPossible(banner(server, { color: Deno.stdout.isTerminal() }));
  await stopped;
  await server.close();
}
