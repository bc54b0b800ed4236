/** Declares the `mod` subcommands that manage installed mods and packs. Their code is loaded when one runs. */
import type { Command } from "commander";
import type { LibraryActions, LibraryFlags } from "./library_actions.ts";

/** Adds the commands that do what the mod manager does. */
export function addLibraryCommands(mod: Command): void {
  add(mod, "list", "list the mods, and which of them the active pack enables")
    .option("--json", "print the library as one JSON object")
    .action((flags: LibraryFlags) => run(flags, (actions) => actions.list()));
  add(mod, "install", "install or upgrade mods and packs")
    .argument("<path...>", "a zip, a mod's folder, or a pack's JSON file")
    .option("--enable", "also enable the mods, or switch to the pack")
    .action((paths: string[], flags: LibraryFlags) => run(flags, (actions) => actions.install(paths)));
  add(mod, "remove", "remove installed mods")
    .argument("<id...>")
    .action((ids: string[], flags: LibraryFlags) => run(flags, (actions) => actions.remove(ids)));
  add(mod, "enable", "enable mods in the active pack, with what they need")
    .argument("<id...>")
    .option("--replace", "disable the mods that conflict with them")
    .action((ids: string[], flags: LibraryFlags) => run(flags, (actions) => actions.enable(ids)));
  add(mod, "disable", "disable mods in the active pack, with those that need them")
    .argument("<id...>")
    .action((ids: string[], flags: LibraryFlags) => run(flags, (actions) => actions.disable(ids)));
  add(mod, "set", "change a mod's settings in the active pack, and show them")
    .argument("<id>")
    .argument("[name=value...]")
    .option("--reset", "first put every setting back to its default")
    .action((id: string, pairs: string[], flags: LibraryFlags) => run(flags, (actions) => actions.set(id, pairs)));
  addPackCommands(mod.command("packs").description("list, switch, make, delete and export packs"));
}

function addPackCommands(packs: Command): void {
  add(packs, "list", "list the packs", { isDefault: true })
    .action((flags: LibraryFlags) => run(flags, (actions) => actions.listPacks()));
  add(packs, "switch", "make a pack the active one")
    .argument("<pack>", "its id or name")
    .action((pack: string, flags: LibraryFlags) => run(flags, (actions) => actions.switchPack(pack)));
  add(packs, "new", "copy the active pack under a new name, and switch to the copy")
    .argument("<name>")
    .option("--empty", "start with no mods")
    .action((name: string, flags: LibraryFlags) => run(flags, (actions) => actions.createPack(name)));
  add(packs, "delete", "delete one of your packs, but not its mods")
    .argument("<pack>", "its id or name")
    .action((pack: string, flags: LibraryFlags) => run(flags, (actions) => actions.deletePack(pack)));
  add(packs, "export", "write a pack and its mods as one zip")
    .argument("[pack]", "its id or name; by default the active one")
    .option("--out <file>", "where to write it; by default <pack>.zip")
    .action((pack: string | undefined, flags: LibraryFlags) => run(flags, (actions) => actions.exportPack(pack)));
}

function add(parent: Command, name: string, description: string, options = {}): Command {
  return parent.command(name, options).description(description)
    .option("--data <folder>", "use this in place of your data folder");
}

async function run(flags: LibraryFlags, act: (actions: LibraryActions) => void | Promise<void>): Promise<void> {
  const { LibraryActions } = await import("./library_actions.ts");
  await act(new LibraryActions(flags));
}
