/** The entry point to one data folder: installs, removes and exports mods and packs, and opens mods' storage. */
import type { AssetId } from "../../engine/protocol/frame.ts";
import type { InstallOutcome, ModDryRun } from "../../engine/protocol/library.ts";
import { InputError } from "../../engine/text/mod.ts";
import type { AssetFile } from "../mods/mod.ts";
import type { InstallSource } from "./archive/mod.ts";
import { Catalog } from "./catalog.ts";
import { DataFolder } from "./data_folder.ts";
import { EnabledMods } from "./enabled_mods.ts";
import { exportPack } from "./export.ts";
import { install } from "./install.ts";
import { InstalledMods } from "./installed_mods.ts";
import { PackManager } from "./pack_manager.ts";
import { PackStore } from "./pack_store.ts";
import { RoundStorage } from "./storage.ts";
import type { LibraryStores } from "./stores.ts";
import { DryRunCache } from "./dry_run.ts";
import { describeTypeClash, findTypeClashes } from "./type_clashes.ts";
import { uninstall } from "./uninstall.ts";

interface LibraryOptions {
  /** The data folder, which is created at the first change. Without one, only bundled mods and `mods` can be played. */
  readonly folder?: string;
  /** Mods, or folders of mods, that are enabled on top of whatever pack is active. */
  readonly mods?: readonly string[];
  /** Called once with each warning about a stored file. The text is safe to print. */
  readonly log?: (line: string) => void;
}

/** The mods, packs and mods' storage in one data folder, which other processes may be using too. */
export class Library implements Disposable {
  /** The main room's pack manager. Its choice of pack is saved in the data folder. */
  readonly packManager: PackManager;
  readonly #stores: LibraryStores;
  readonly #dryRuns = new DryRunCache();

  /** @throws {InputError} if the data folder is a file, or a folder of `mods` cannot be read. */
  constructor({ folder, mods = [], log = () => {} }: LibraryOptions = {}) {
    const data = new DataFolder(folder, log);
    const installed = new InstalledMods(data);
    this.#stores = { data, installed, catalog: new Catalog(installed, mods), packs: new PackStore(data) };
    this.packManager = new PackManager(this.#stores, folder === undefined ? { activePack: undefined } : data);
  }

  /** Creates a pack manager for another room. It starts with the main room's pack, and its own choice is not saved. */
  newPackManager(): PackManager {
    return new PackManager(this.#stores, { activePack: this.packManager.pack().id });
  }

  /**
   * Installs or upgrades mods, a pack, or both.
   * @throws {InputError}
   */
  install(source: InstallSource): Promise<InstallOutcome> {
    return install(this.#stores, source);
  }

  /**
   * Removes an installed mod, and says what was done.
   * @throws {InputError}
   */
  remove(id: string): Promise<string[]> {
    return uninstall(this.#stores, id);
  }

  /**
   * Like `PackManager.enable`, but it first loads the mods, to be sure that their type ids let them load together.
   * @throws {InputError}
   */
  async enable(packManager: PackManager, id: string, { displace = false } = {}): Promise<string[]> {
    const available = this.#stores.catalog.available();
    const enabledMods = new EnabledMods(available, packManager.pack());
    const { needs, displaces, obstacles } = enabledMods.planToEnable(id);
    const playing = [...enabledMods.enabled].filter((it) => available.has(it) && !enabledMods.isOutOfRange(it));
    const newcomers = [...needs, id].filter((it) => available.has(it) && !playing.includes(it));
    const others = playing.filter((it) => !displaces.includes(it));
    if (obstacles.length === 0 && [...newcomers, ...others].some((it) => available.get(it)!.origin !== "bundled")) {
      const [clash] = await findTypeClashes(
        available,
        newcomers,
        others,
        (ids) => this.#dryRuns.results(available, ids),
      );
      if (clash) {
        throw new InputError(`Cannot enable "${id}" unless you disable "${clash.other}". ${describeTypeClash(clash)}`);
      }
    }
    return packManager.enable(id, { displace });
  }

  /**
   * One zip of a pack, given by id or name, and its mods.
   * @throws {InputError}
   */
  exportPack(idOrName: string): { fileName: string; bytes: Uint8Array<ArrayBuffer> } {
    const pack = this.#stores.packs.find(idOrName);
    return { fileName: `${pack.id}.zip`, bytes: exportPack(pack, this.#stores.catalog.available()) };
  }

  /** Reads these mods' storage for a round. */
  openStorage(ids: readonly string[]): RoundStorage {
    return new RoundStorage(this.#stores.data, ids);
  }

  /** The dry-run result of every mod, enabled or not, by id. The first call loads them all. */
  async dryRuns(): Promise<ReadonlyMap<string, ModDryRun>> {
    const results = await this.#dryRuns.results(this.#stores.catalog.available());
    return new Map(Array.from(results, ([id, { weapons, problem }]) => [id, { weapons, problem }]));
  }

  /** The file behind `<mod id>:<path>`, whether or not that mod is enabled. */
  asset(id: AssetId): AssetFile | undefined {
    const colon = id.indexOf(":");
    return this.#stores.catalog.available().get(id.slice(0, colon))?.assets.get(id.slice(colon + 1));
  }

  /** Releases the leases on the selected mods, so that the files of replaced or removed ones can be deleted. */
  close(): void {
    this.#stores.installed.close();
  }

  [Symbol.dispose](): void {
    this.close();
  }
}
