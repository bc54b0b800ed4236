/** Manages packs for one room: which pack is active, and the host's edits to it. */
import * as v from "valibot";
import type { LibraryView, SettingValue } from "../../engine/protocol/library.ts";
import { InputError, quote, validate } from "../../engine/text/mod.ts";
import * as edits from "./pack_edits.ts";
import { FORMAT } from "./format.ts";
import { listMods } from "./listing.ts";
import { PackDescription, PackName } from "./pack.ts";
import { DEFAULT_PACK, isSamePack, type StoredPack } from "./pack_store.ts";
import { type ModSelection, select } from "./selection.ts";
import { EnabledMods } from "./enabled_mods.ts";
import type { LibraryStores } from "./stores.ts";

const Labels = v.object({ name: PackName, description: PackDescription });

/**
 * Every call reads the disk again, since other rooms and processes may have changed it. A method that makes a change
 * returns sentences that say what it did, and throws an `InputError` if the change is not allowed.
 */
export class PackManager {
  readonly #stores: LibraryStores;
  readonly #choice: { activePack: string | undefined };

  /** `choice` stores the active pack's id: the data folder for the main room, and a plain object for any other. */
  constructor(stores: LibraryStores, choice: { activePack: string | undefined }) {
    this.#stores = stores;
    this.#choice = choice;
  }

  /** The active pack, or the default if that is gone. */
  pack(): StoredPack {
    const { packs } = this.#stores;
    return packs.get(this.#choice.activePack ?? DEFAULT_PACK) ?? packs.get(DEFAULT_PACK)!;
  }

  /** The mods and settings for the next round. The mods' files stay in place until the library is closed. */
  select(): ModSelection {
    const { catalog, installed } = this.#stores;
    let enabledMods = this.#enabledMods();
    // Another process may have installed a pack and its mods between the reading of one and of the other.
    while (!isSamePack(enabledMods.pack, this.pack())) enabledMods = this.#enabledMods();
    for (const id of enabledMods.enabled) {
      const mod = enabledMods.available.get(id);
      if (mod?.origin === "installed") installed.hold(mod.folder);
    }
    const selection = select(enabledMods, catalog.folders);
    return { ...selection, warnings: [...this.#missingPackWarnings(), ...selection.warnings] };
  }

  view(): LibraryView {
    const { packs, data, catalog } = this.#stores;
    const pack = this.pack();
    const enabledMods = this.#enabledMods(pack);
    return {
      pack: pack.id,
      packs: packs.list().map(({ id, name, description, bundled, mods }) => (
        { id, name, description, bundled, modCount: Object.keys(mods).length }
      )),
      mods: listMods(enabledMods),
      warnings: [...data.warnings, ...this.#missingPackWarnings(), ...select(enabledMods, catalog.folders).warnings],
    };
  }

  switchTo(idOrName: string): string[] {
    const { id, name } = this.#stores.packs.find(idOrName);
    if (id !== (this.#choice.activePack ?? DEFAULT_PACK)) this.#choice.activePack = id;
    return [`Switched to the pack ${quote(name)}.`];
  }

  /** Makes a pack, as a copy of the active one unless it is to be `empty`, and switches to it. */
  createPack(name: string, { description = "", empty = false } = {}): string[] {
    const labels = validate(Labels, { name, description }, "The pack").value;
    return this.#change(() => {
      this.#checkNameIsFree(labels.name);
      const { mods, settings } = empty ? { mods: {}, settings: {} } : this.pack();
      this.#choice.activePack = this.#stores.packs.add({ format: FORMAT, ...labels, mods, settings }).id;
      return [`Made the pack ${quote(labels.name)}, and switched to it.`];
    });
  }

  describePack(name: string, description: string): string[] {
    const labels = validate(Labels, { name, description }, "The pack").value;
    return this.#edit(({ pack }) => {
      if (labels.name.toLowerCase() !== pack.name.toLowerCase()) this.#checkNameIsFree(labels.name);
      return { pack: { ...pack, ...labels }, notes: [] };
    });
  }

  /** Deletes one of the user's packs. Its mods stay installed. */
  deletePack(idOrName: string): string[] {
    const { packs, data } = this.#stores;
    const { name, bundled } = packs.find(idOrName);
    if (bundled) throw new InputError(`The pack ${quote(name)} comes with Rockpool, and cannot be deleted.`);
    return this.#change(() => {
      const { id } = packs.find(idOrName);
      for (const choice of [this.#choice, data]) if (choice.activePack === id) choice.activePack = undefined;
      packs.delete(id);
      return [`Deleted the pack ${quote(name)}.`];
    });
  }

  /** Also enables what the mod needs. With `displace`, it disables the mods that conflict with those. */
  enable(id: string, { displace = false } = {}): string[] {
    return this.#edit((enabledMods) => edits.enable(enabledMods, id, displace), [`"${id}" is enabled already.`]);
  }

  /** Also disables the mods that need it. */
  disable(id: string): string[] {
    return this.#edit((enabledMods) => edits.disable(enabledMods, id), [`"${id}" is disabled already.`]);
  }

  set(id: string, name: string, value: SettingValue): string[] {
    return this.setAll(id, [[name, value]]);
  }

  /** Changes all of these settings or none. With `reset`, the mod's other settings go back to their defaults. */
  setAll(id: string, values: readonly (readonly [string, SettingValue])[], { reset = false } = {}): string[] {
    return this.#edit((enabledMods) => {
      let { pack } = reset ? edits.resetSettings(enabledMods, id) : enabledMods;
      for (const [name, value] of values) {
        ({ pack } = edits.set(new EnabledMods(enabledMods.available, pack), id, name, value));
      }
      return { pack, notes: [] };
    });
  }

  resetSettings(id: string): string[] {
    return this.setAll(id, [], { reset: true });
  }

  #enabledMods(pack: StoredPack = this.pack()): EnabledMods {
    return new EnabledMods(this.#stores.catalog.available(), pack);
  }

  /** A bundled pack is never changed: the edit goes into a new copy, which becomes the active pack. */
  #edit(edit: (enabledMods: EnabledMods) => edits.PackEdit, ifUnchanged: string[] = []): string[] {
    // Try the edit before locking, so that one that fails or changes nothing writes nothing to the disk.
    const current = this.#enabledMods();
    if (isSamePack(edit(current).pack, current.pack)) return ifUnchanged;
    const { packs } = this.#stores;
    return this.#change(() => {
      const before = this.pack();
      const { pack, notes } = edit(this.#enabledMods(before));
      if (!before.bundled) {
        packs.save({ ...before, ...pack });
        return [...notes];
      }
      const labels = pack.name === before.name && { name: `My ${pack.name}`, description: `Based on ${pack.name}.` };
      const copy = packs.add({ ...pack, ...labels });
      this.#choice.activePack = copy.id;
      return [...notes, `Switched to a copy, ${quote(copy.name)}, as bundled packs never change.`];
    });
  }

  /** Like `DataFolder.change`. If it fails, a choice of pack that is kept only in memory is undone too. */
  #change<T>(work: () => T): T {
    const { data } = this.#stores;
    if (this.#choice === data) return data.change(work);
    const { activePack } = this.#choice;
    try {
      return data.change(work);
    } catch (error) {
      this.#choice.activePack = activePack;
      throw error;
    }
  }

  #checkNameIsFree(name: string): void {
    if (this.#stores.packs.named(name)) {
      throw new InputError(`There is a pack called ${quote(name)} already. Choose another name.`);
    }
  }

  #missingPackWarnings(): string[] {
    const id = this.#choice.activePack;
    if (id === undefined || this.#stores.packs.get(id)) return [];
    return [`The pack ${quote(id)} is missing or cannot be read, so "${DEFAULT_PACK}" is played in its place.`];
  }
}
