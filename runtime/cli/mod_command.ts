/** Declares the `mod` command, which groups the tools for making and managing mods. */
import type { Command } from "commander";
import { addLibraryCommands } from "./library_commands.ts";
import { addWorkbenchCommands } from "./workbench_commands.ts";

export function addModCommand(program: Command): void {
  const mod = program.command("mod").description("make and manage mods");
  addWorkbenchCommands(mod.commandsGroup("Making a mod:"));
  addLibraryCommands(mod.commandsGroup("Your mods and packs:"));
}
