/** The type that groups a library's data folder, installed mods, catalog and packs. */
import type { Catalog } from "./catalog.ts";
import type { DataFolder } from "./data_folder.ts";
import type { InstalledMods } from "./installed_mods.ts";
import type { PackStore } from "./pack_store.ts";

/** The parts of one library that its rooms and operations share. */
export interface LibraryStores {
  readonly data: DataFolder;
  readonly installed: InstalledMods;
  readonly catalog: Catalog;
  readonly packs: PackStore;
}
