import { existsSync } from "node:fs";
import { join } from "node:path";
import { type Command, InvalidArgumentError } from "commander";
import { InputError, quote } from "../../engine/text/mod.ts";
import { dataFolder, userPath } from "../files/mod.ts";

const DEFAULT_PORT = 8000;

interface StartFlags {
  readonly port: number;
  readonly map?: string;
  readonly mods?: readonly string[];
  readonly data?: string;
}

/** Adds `start`, which serves the game until it is interrupted. */
export function addStartCommand(program: Command): void {
  program.command("start")
    .description("serve the game to browsers on this machine")
    .option("--port <number>", "the port to listen on, or 0 for any that is free", parsePort, DEFAULT_PORT)
    .option("--map <id|file>", "the first map: a bundled map, a mod's map or a Tiled file")
    .option("--mods <folder>", "also enable this mod or folder of mods (may be repeated)", collect)
    .option("--data <folder>", "use this in place of your data folder; the mods in its mods/ are enabled")
    .showHelpAfterError(false)
    .action(start);
}

async function start({ port, map, mods = [], data }: StartFlags): Promise<void> {
  const installed = installedMods(data);
  const { startServer } = await import("../server/mod.ts");
  const server = await startServer({ port, map, mods: [...installed, ...mods], from: userPath(".") });
  const stopped = interruption();
  console.log(`Rockpool is running at ${server.url} (Ctrl-C stops it)`);
  await stopped;
  await server.close();
}

function installedMods(data: string | undefined): string[] {
  const folder = dataFolder(data);
  if (existsSync(folder) && !Deno.statSync(folder).isDirectory) {
    throw new InputError(`The data folder ${quote(folder)} is a file. Name a folder with --data.`);
  }
  return [join(folder, "mods")].filter(existsSync);
}

function interruption(): Promise<void> {
  // The listeners stay, since `deno task` passes on a Ctrl-C that the terminal has already sent to both of us.
  return new Promise((resolve) => {
    Deno.addSignalListener("SIGINT", resolve);
    Deno.addSignalListener(Deno.build.os === "windows" ? "SIGBREAK" : "SIGTERM", resolve);
  });
}

function parsePort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= 65535) return Number(text);
  throw new InvalidArgumentError("Give a whole number from 0 to 65535.");
}

function collect(folder: string, earlier: readonly string[] = []): string[] {
  return [...earlier, folder];
}
