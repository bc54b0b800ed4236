import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { syncFolder } from "../files/mod.ts";
import { MANIFEST_FILE } from "../mods/mod.ts";
import { DataFolder } from "./data_folder.ts";
import { isLeased, lease, lockAsync, tryLock } from "./lock.ts";

const FOLDER = "installed";
const BATCH = /^\d+-[0-9a-f]{8}$/;
const REMOVED = ".removed";

/** A change to the installed mods, which nobody else sees until it is committed. */
export interface InstallBatch {
  /** Each folder put here installs the mod whose id is its name. */
  readonly folder: string;
  /** For what is only on its way. */
  readonly scratch: string;
  remove(id: string): void;
  commit(): void;
}

/**
 * The installed mods. Each install or removal adds a numbered folder, by one rename, so a kill leaves all of it or
 * none. The last such folder that names a mod decides. Nothing in one is ever changed, so a server can go on using a
 * mod that has been replaced: it holds a lease, and the files are swept away once nobody does.
 */
export class InstalledMods {
  readonly #data: DataFolder;
  readonly #leases = new Map<string, Disposable>();

  constructor(data: DataFolder) {
    this.#data = data;
  }

  /** Each mod's folder, by id. */
  list(): Map<string, string> {
    while (true) {
      const batches = this.#batches();
      const folders = new Map<string, string>();
      for (const { id, path, removed } of this.#entries(batches)) {
        if (removed) folders.delete(id);
        else folders.set(id, path);
      }
      // A batch that came in meanwhile may have swept away what was about to be listed.
      if (this.#batches().join() === batches.join()) return folders;
    }
  }

  /** Keeps a mod's files in place until `close`, even if it is upgraded or removed. */
  hold(folder: string): void {
    const held = this.#leases.get(folder) ?? lease(join(folder, MANIFEST_FILE));
    if (held) this.#leases.set(folder, held);
  }

  /** Runs `work` while no other process is installing or removing. */
  async change<T>(work: (batch: InstallBatch) => T | Promise<T>): Promise<T> {
    try {
      const root = this.#data.change((path) => join(path, FOLDER));
      Deno.mkdirSync(root, { recursive: true });
      using _lock = await lockAsync(join(root, ".lock"));
      this.#deleteUnused(root);
      try {
        return await work(this.#begin(root));
      } finally {
        this.#deleteUnused(root);
      }
    } catch (error) {
      throw this.#data.explainError(error);
    }
  }

  close(): void {
    const held = [...this.#leases];
    this.#leases.clear();
    for (const [, lease] of held) lease[Symbol.dispose]();
    const current = new Set(this.list().values());
    if (held.every(([folder]) => current.has(folder))) return;
    try {
      const root = this.#data.change((path) => join(path, FOLDER));
      using lock = tryLock(join(root, ".lock"));
      if (lock) this.#deleteUnused(root);
    } catch {
      // The next change sweeps.
    }
  }

  #begin(root: string): InstallBatch {
    const scratch = join(root, ".scratch");
    const folder = join(scratch, "batch");
    Deno.mkdirSync(folder, { recursive: true });
    return {
      folder,
      scratch,
      remove: (id) => Deno.writeTextFileSync(join(folder, id + REMOVED), ""),
      commit: () => {
        const number = parseInt(this.#batches().at(-1) ?? "0") + 1;
        syncFolder(folder);
        // Numbers come round again after a sweep, and a path must never stand for two versions of a mod.
        Deno.renameSync(folder, join(root, `${number}-${crypto.randomUUID().slice(0, 8)}`));
        syncFolder(root);
        syncFolder(dirname(root));
      },
    };
  }

  #batches(): string[] {
    return this.#data.list(FOLDER).filter((name) => BATCH.test(name)).sort((a, b) => parseInt(a) - parseInt(b));
  }

  #entries(batches: readonly string[]): { id: string; path: string; removed: boolean }[] {
    return batches.flatMap((batch) =>
      this.#data.list(join(FOLDER, batch)).map((name) => {
        const removed = name.endsWith(REMOVED);
        const id = removed ? name.slice(0, -REMOVED.length) : name;
        return { id, path: join(this.#data.path!, FOLDER, batch, name), removed };
      })
    );
  }

  /** Deletes what has been replaced or removed, and what a killed process left. What cannot go now goes next time. */
  #deleteUnused(root: string): void {
    const current = new Set(this.list().values());
    const entries = this.#entries(this.#batches());
    const stillOnDisk = new Set<string>();
    tryDelete(join(root, ".scratch"));
    for (const { id, path, removed } of entries) {
      if (removed || current.has(path)) continue;
      if (isLeased(join(path, MANIFEST_FILE)) || !tryDelete(path)) stillOnDisk.add(id);
    }
    // A note of removal must outlast the files that it hides.
    for (const { id, path, removed } of entries) if (removed && !stillOnDisk.has(id)) tryDelete(path);
    for (const batch of this.#batches()) {
      if (this.#data.list(join(FOLDER, batch)).length === 0) tryDelete(join(root, batch));
    }
  }
}

/** The folders of the mods that are installed in a data folder. Nothing is written. */
export function installedModFolders(dataFolder: string): string[] {
  return [...new InstalledMods(new DataFolder(dataFolder, () => {})).list().values()];
}

function tryDelete(path: string): boolean {
  try {
    Deno.removeSync(path, { recursive: true });
    syncFolder(dirname(path));
    return true;
  } catch {
    return !existsSync(path);
  }
}
