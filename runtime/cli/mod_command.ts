import type { Command } from "commander";

/** Adds `mod`, the tools for modders. */
export function addModCommand(program: Command): void {
  const mod = program.command("mod").description("tools for making mods");
  mod.command("ulid")
    .description("print a new id for a component, resource or event")
    .action(async () => {
      const { ulid } = await import("ulid");
      console.log(ulid());
    });
}
