import type { Catalog } from "./catalog.ts";
import type { DataFolder } from "./data_folder.ts";
import type { Installed } from "./installed.ts";
import type { Packs } from "./packs.ts";

/** The parts of one library that its rooms and operations share. */
export interface Stores {
  readonly data: DataFolder;
  readonly installed: Installed;
  readonly catalog: Catalog;
  readonly packs: Packs;
}
