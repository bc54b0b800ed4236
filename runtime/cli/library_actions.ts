/** What the commands that manage mods and packs do and print. library_commands.ts declares them. */
import { existsSync } from "node:fs";
import { basename, join } from "node:path";
import {
  type LibraryView,
  type ModListing,
  remainingWarnings,
  type SettingValue,
  type SettingView,
} from "../../engine/protocol/library.ts";
import { didYouMean, InputError, plainText, quote } from "../../engine/text/mod.ts";
import { COMMAND, dataFolder, formatBytes, isFolder, userPath, writeAtomically } from "../files/mod.ts";
import { installSourceAt, Library, type PackManager } from "../library/mod.ts";
import { escapeForTerminal, formatTable, printLines } from "./output.ts";

/** The options of all the library's commands. Each command allows only its own. */
export interface LibraryFlags {
  readonly data?: string;
  readonly json?: boolean;
  readonly enable?: boolean;
  readonly replace?: boolean;
  readonly reset?: boolean;
  readonly empty?: boolean;
  readonly out?: string;
}

const TOGGLES = new Map([["true", true], ["on", true], ["yes", true], ["false", false], ["off", false], ["no", false]]);

/** Each public method is one command. */
export class LibraryActions {
  readonly #flags: LibraryFlags;
  readonly #library: Library;
  readonly #packs: PackManager;
  readonly #warned = new Set<string>();

  constructor(flags: LibraryFlags) {
    this.#flags = flags;
    this.#library = new Library({ folder: dataFolder(flags.data), log: (line) => this.#warn(line) });
    this.#packs = this.#library.packManager;
  }

  async list(): Promise<void> {
    const view = await this.#checkedView();
    this.#printWarnings(view.warnings);
    // JSON.stringify leaves a few control characters as they are. Escaping them does not change the JSON's meaning.
    if (this.#flags.json) return console.log(plainText(JSON.stringify(view, null, 2)));
    const rows = view.mods.map((mod) => [mod.id, mod.version ?? "-", stateOf(mod), mod.origin, mod.name]);
    printLines([
      `Active pack: ${this.#packs.pack().name}`,
      "",
      ...formatTable([["MOD", "VERSION", "STATE", "FROM", "NAME"], ...rows]),
    ]);
    for (const { problem } of view.mods) if (problem) printLines(["", problem]);
  }

  async install(paths: readonly string[]): Promise<void> {
    const outcomes = [];
    for (const path of paths.map(userPath)) {
      const outcome = await this.#library.install(await installSourceAt(path, plainText(basename(path))));
      printLines(outcome.notes);
      outcomes.push(outcome);
    }
    // Warnings wait until all are installed, since a later file may hold a dependency of an earlier one.
    const { mods: listed } = this.#packs.view();
    this.#printWarnings(remainingWarnings(outcomes, listed));
    const data = this.#flags.data === undefined ? "" : ` --data ${JSON.stringify(this.#flags.data)}`;
    for (const { mods, pack } of outcomes) {
      const active = this.#packs.pack();
      const off = listed.filter(({ id, enabled }) => mods.includes(id) && !enabled).map(({ id }) => id);
      if (this.#flags.enable) pack === null ? await this.enable(mods) : this.switchPack(pack);
      else if (pack !== null && pack !== active.id) {
        printLines([`To play it: ${COMMAND} mod packs switch ${pack}${data}`]);
      } else if (off.length > 0) printLines([`To play with it: ${COMMAND} mod enable ${off.join(" ")}${data}`]);
    }
  }

  async remove(ids: readonly string[]): Promise<void> {
    for (const id of ids) printLines(await this.#library.remove(id));
  }

  async enable(ids: readonly string[]): Promise<void> {
    for (const id of ids) {
      const plan = this.#packs.view().mods.find((mod) => mod.id === id)?.plan;
      try {
        printLines(await this.#library.enable(this.#packs, id, { displace: this.#flags.replace }));
      } catch (error) {
        const canReplace = error instanceof InputError && plan?.obstacles.length === 0 && plan.conflicts.length > 0;
        throw canReplace && !this.#flags.replace
          ? new InputError(`${error.message} "mod enable --replace" does both.`)
          : error;
      }
    }
  }

  disable(ids: readonly string[]): void {
    for (const id of ids) printLines(this.#packs.disable(id));
  }

  set(id: string, pairs: readonly string[]): void {
    const declared = this.#settingsOf(id);
    const values = pairs.map((pair): [string, SettingValue] => {
      const [, name, text] = /^([^=]+)=(.*)$/s.exec(pair) ?? [];
      if (name === undefined) throw new InputError(`Write each setting as name=value, but this is ${quote(pair)}.`);
      return [name, parseSettingValue(text, declared.find((setting) => setting.name === name))];
    });
    printLines(this.#packs.setAll(id, values, { reset: this.#flags.reset }));
    const rows = this.#settingsOf(id).map((it) => [it.name, JSON.stringify(it.value), describeSetting(it)]);
    printLines(rows.length > 0 ? formatTable([["SETTING", "VALUE", "TAKES"], ...rows]) : [`"${id}" has no settings.`]);
  }

  listPacks(): void {
    const { pack: active, packs, warnings } = this.#packs.view();
    this.#printWarnings(warnings);
    const rows = packs.map((
      { id, name, modCount, bundled },
    ) => [`${id === active ? "*" : " "} ${id}`, `${modCount}`, bundled ? "bundled" : "yours", name]);
    printLines(formatTable([["  PACK", "MODS", "FROM", "NAME"], ...rows]));
  }

  switchPack(pack: string): void {
    printLines(this.#packs.switchTo(pack));
    this.#printWarnings(this.#packs.view().mods.flatMap(({ enabled, problem }) => enabled && problem || []));
  }

  createPack(name: string): void {
    printLines(this.#packs.createPack(name, { empty: this.#flags.empty }));
  }

  deletePack(pack: string): void {
    printLines(this.#packs.deletePack(pack));
  }

  exportPack(pack: string = this.#packs.pack().id): void {
    const { fileName, bytes } = this.#library.exportPack(pack);
    const out = userPath(this.#flags.out ?? fileName);
    const path = isFolder(out) ? join(out, fileName) : out;
    // The default name may be that of the zip that the pack was installed from, or of a mod's zip.
    if (this.#flags.out === undefined && existsSync(path)) {
      throw new InputError(`${path} exists already. To replace it, name it with --out.`);
    }
    writeAtomically(path, bytes);
    printLines([`Wrote ${path} (${formatBytes(bytes.length)}).`]);
  }

  /** The library's view, plus the errors found by loading the active pack. A pack of bundled mods is not loaded. */
  async #checkedView(): Promise<LibraryView> {
    const view = this.#packs.view();
    if (!view.mods.some(({ enabled, origin }) => enabled && origin === "installed")) return view;
    const { ModHost } = await import("../bridge/mod.ts");
    const reasons = new Map(
      (await ModHost.load(this.#packs.select().folders)).states().map((it) => [it.id, it.reason]),
    );
    return { ...view, mods: view.mods.map((mod) => ({ ...mod, problem: mod.problem ?? reasons.get(mod.id) ?? null })) };
  }

  #settingsOf(id: string): readonly SettingView[] {
    const { mods } = this.#packs.view();
    const mod = mods.find((mod) => mod.id === id);
    if (!mod) throw new InputError(`There is no mod ${quote(id)}.${didYouMean(id, mods.map(({ id }) => id))}`);
    return mod.settings;
  }

  #printWarnings(warnings: readonly string[]): void {
    for (const warning of warnings) this.#warn(`warning: ${warning}`);
  }

  #warn(line: string): void {
    if (!this.#warned.has(line)) console.error(escapeForTerminal(line));
    this.#warned.add(line);
  }
}

function stateOf({ enabled, problem }: ModListing): string {
  return problem ? "refused" : enabled ? "enabled" : "disabled";
}

/** Converts text to the setting's type. If it cannot, the library refuses the value and says what it expects. */
function parseSettingValue(text: string, setting: SettingView | undefined): SettingValue {
  if (setting?.type === "toggle") return TOGGLES.get(text.toLowerCase()) ?? text;
  return setting?.type === "number" && text.trim() !== "" ? Number(text) : text;
}

function describeSetting(setting: SettingView): string {
  if (setting.type === "toggle") return "true or false";
  if (setting.type === "choice") return setting.options.map(quote).join(" or ");
  if (setting.type === "text") return `text of up to ${setting.maxLength} characters`;
  const { min, max } = setting;
  return `a number${min === undefined ? "" : ` from ${min}`}${max === undefined ? "" : ` up to ${max}`}`;
}
