/** Stores installed mods in the data folder, so that installs are atomic and do not disturb running servers. */
import { dirname, join } from "node:path";
import { isMissing, syncFolder } from "../files/mod.ts";
import { MANIFEST_FILE } from "../mods/mod.ts";
import { DataFolder } from "./data_folder.ts";
import { isLeased, lease, lockAsync, tryLock } from "./lock.ts";

const FOLDER = "installed";
const BATCH = /^\d+-[0-9a-f]{8}$/;
const REMOVED = ".removed";
const SCRATCH = `${FOLDER}/.scratch`;
const NEW_BATCH = `${SCRATCH}/batch`;

/** A change to the installed mods, which nobody else sees until it is committed. */
export interface InstallBatch {
  /** Each folder put here installs the mod whose id is its name. */
  readonly folder: string;
  /** A folder for temporary files, which is deleted after the change. */
  readonly scratch: string;
  remove(id: string): void;
  /** Makes the batch part of the data folder's transaction. Call it only inside `DataFolder.change`. */
  commit(): void;
}

/**
 * The installed mods. Each install or removal adds a numbered batch folder with one rename, so a killed process leaves
 * all of the batch or none of it. The latest batch that names a mod decides its state. A batch's files are never
 * modified, so a server can keep using a mod that has been replaced: it holds a lease on the mod, whose files are
 * deleted once no process holds one.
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
      // If a batch was committed meanwhile, some of these folders may have been deleted, so list them again.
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
        return await work(this.#begin());
      } finally {
        this.#tryDeleteUnused(root);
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
      // The next change deletes the unused files.
    }
  }

  #begin(): InstallBatch {
    const folder = join(this.#data.path!, NEW_BATCH);
    // This fails if an earlier scratch folder could not be deleted, whose files must not become part of this batch.
    Deno.mkdirSync(dirname(folder));
    Deno.mkdirSync(folder);
    return {
      folder,
      scratch: dirname(folder),
      remove: (id) => Deno.writeTextFileSync(join(folder, id + REMOVED), ""),
      commit: () => {
        const number = parseInt(this.#batches().at(-1) ?? "0") + 1;
        for (const name of [NEW_BATCH, FOLDER, "."]) syncFolder(join(this.#data.path!, name));
        // Numbers are reused after batches are deleted, so the random suffix keeps one path from ever naming two
        // versions of a mod.
        this.#data.renameFolder(NEW_BATCH, `${FOLDER}/${number}-${crypto.randomUUID().slice(0, 8)}`);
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

  /**
   * Deletes replaced and removed mods, and whatever a killed process left. Anything still in use is left for next time.
   */
  #deleteUnused(root: string): void {
    // Inside `change`, a folder that cannot be read is an error, and so is never mistaken for an empty or unused one.
    // It also finishes any interrupted transaction, whose batch may still be in the scratch folder.
    const { current, batches, entries } = this.#data.change(() => {
      const batches = this.#batches();
      return { current: new Set(this.list().values()), batches, entries: this.#entries(batches) };
    });
    const stillOnDisk = new Set<string>();
    tryDelete(join(this.#data.path!, SCRATCH));
    for (const { id, path, removed } of entries) {
      if (removed || current.has(path)) continue;
      if (isLeased(join(path, MANIFEST_FILE)) || !tryDelete(path)) stillOnDisk.add(id);
    }
    // A `.removed` marker must stay until the mod's files are gone, or the mod would count as installed again.
    for (const { id, path, removed } of entries) if (removed && !stillOnDisk.has(id)) tryDelete(path);
    for (const folder of batches.map((batch) => join(root, batch))) {
      if (entries.every(({ path }) => dirname(path) !== folder || isMissing(path))) tryDelete(folder);
    }
  }

  /** A failure to tidy up must not make a change that was committed look as if it had failed. */
  #tryDeleteUnused(root: string): void {
    try {
      this.#deleteUnused(root);
    } catch {
      // The next change deletes the unused files.
    }
  }
}

/** The folders of the mods that are installed in a data folder. It does not create that folder. */
export function installedModFolders(dataFolder: string): string[] {
  return [...new InstalledMods(new DataFolder(dataFolder, () => {})).list().values()];
}

function tryDelete(path: string): boolean {
  try {
    Deno.removeSync(path, { recursive: true });
    syncFolder(dirname(path));
    return true;
  } catch {
    return isMissing(path);
  }
}
