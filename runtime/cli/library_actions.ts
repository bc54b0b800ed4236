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

/** What the library's commands do, and print. */
export class LibraryActions {
  readonly #flags: LibraryFlags;
  readonly #library: Library;
  readonly #lineup: PackManager;
  readonly #warned = new Set<string>();

  constructor(flags: LibraryFlags) {
    this.#flags = flags;
    this.#library = new Library({ folder: dataFolder(flags.data), log: (line) => this.#warn(line) });
    this.#lineup = this.#library.packManager;
  }

  async list(): Promise<void> {
    const view = await this.#checkedView();
    this.#printWarnings(view.warnings);
    // JSON lets a few control characters through, and their escapes mean the same.
    if (this.#flags.json) return console.log(plainText(JSON.stringify(view, null, 2)));
    const rows = view.mods.map((mod) => [mod.id, mod.version ?? "-", stateOf(mod), mod.origin, mod.name]);
    printLines([
      `Active pack: ${this.#lineup.pack().name}`,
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
    // Only now, since a later file may hold what an earlier one needs.
    const { mods: listed } = this.#lineup.view();
    this.#printWarnings(remainingWarnings(outcomes, listed));
    const data = this.#flags.data === undefined ? "" : ` --data ${JSON.stringify(this.#flags.data)}`;
    for (const { mods, pack } of outcomes) {
      const active = this.#lineup.pack();
      const off = listed.filter(({ id, enabled }) => mods.includes(id) && !enabled).map(({ id }) => id);
      if (this.#flags.enable) pack === null ? this.enable(mods) : this.switchPack(pack);
      else if (pack !== null && pack !== active.id) {
        printLines([`To play it: ${COMMAND} mod packs switch ${pack}${data}`]);
      } else if (off.length > 0) printLines([`To play with it: ${COMMAND} mod enable ${off.join(" ")}${data}`]);
    }
  }

  async remove(ids: readonly string[]): Promise<void> {
    for (const id of ids) printLines(await this.#library.remove(id));
  }

  enable(ids: readonly string[]): void {
    for (const id of ids) {
      const plan = this.#lineup.view().mods.find((mod) => mod.id === id)?.plan;
      try {
        printLines(this.#lineup.enable(id, { displace: this.#flags.replace }));
      } catch (error) {
        const canReplace = error instanceof InputError && plan?.obstacles.length === 0 && plan.conflicts.length > 0;
        throw canReplace && !this.#flags.replace
          ? new InputError(`${error.message} "mod enable --replace" does both.`)
          : error;
      }
    }
  }

  disable(ids: readonly string[]): void {
    for (const id of ids) printLines(this.#lineup.disable(id));
  }

  set(id: string, pairs: readonly string[]): void {
    const declared = this.#settingsOf(id);
    if (this.#flags.reset) printLines(this.#lineup.resetSettings(id));
    for (const pair of pairs) {
      const [, name, text] = /^([^=]+)=(.*)$/s.exec(pair) ?? [];
      if (name === undefined) throw new InputError(`Write each setting as name=value, but this is ${quote(pair)}.`);
      printLines(
        this.#lineup.set(id, name, parseSettingValue(text, declared.find((setting) => setting.name === name))),
      );
    }
    const rows = this.#settingsOf(id).map((it) => [it.name, JSON.stringify(it.value), describeSetting(it)]);
    printLines(rows.length > 0 ? formatTable([["SETTING", "VALUE", "TAKES"], ...rows]) : [`"${id}" has no settings.`]);
  }

  listPacks(): void {
    const { pack: active, packs, warnings } = this.#lineup.view();
    this.#printWarnings(warnings);
    const rows = packs.map((
      { id, name, modCount, bundled },
    ) => [`${id === active ? "*" : " "} ${id}`, `${modCount}`, bundled ? "bundled" : "yours", name]);
    printLines(formatTable([["  PACK", "MODS", "FROM", "NAME"], ...rows]));
  }

  switchPack(pack: string): void {
    printLines(this.#lineup.switchTo(pack));
    this.#printWarnings(this.#lineup.view().mods.flatMap(({ enabled, problem }) => enabled && problem || []));
  }

  createPack(name: string): void {
    printLines(this.#lineup.createPack(name, { empty: this.#flags.empty }));
  }

  deletePack(pack: string): void {
    printLines(this.#lineup.deletePack(pack));
  }

  exportPack(pack: string = this.#lineup.pack().id): void {
    const { fileName, bytes } = this.#library.exportPack(pack);
    const out = userPath(this.#flags.out ?? fileName);
    const path = isFolder(out) ? join(out, fileName) : out;
    // The name may be that of the zip that the pack came in, or of a mod's.
    if (this.#flags.out === undefined && existsSync(path)) {
      throw new InputError(`${path} exists already. To replace it, name it with --out.`);
    }
    writeAtomically(path, bytes);
    printLines([`Wrote ${path} (${formatBytes(bytes.length)}).`]);
  }

  /** The view, with the faults that only loading the active pack shows. Bundled mods alone are known to have none. */
  async #checkedView(): Promise<LibraryView> {
    const view = this.#lineup.view();
    if (!view.mods.some(({ enabled, origin }) => enabled && origin === "installed")) return view;
    const { ModHost } = await import("../bridge/mod.ts");
    const reasons = new Map(
      (await ModHost.load(this.#lineup.select().folders)).states().map((it) => [it.id, it.reason]),
    );
    return { ...view, mods: view.mods.map((mod) => ({ ...mod, problem: mod.problem ?? reasons.get(mod.id) ?? null })) };
  }

  #settingsOf(id: string): readonly SettingView[] {
    const { mods } = this.#lineup.view();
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

/** Text that is not of the setting's type stays text, and the library then says what is wanted. */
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
