/** Lists, finds, saves and deletes packs: the bundled ones, and the user's own in the data folder. */
import { isDeepStrictEqual } from "node:util";
import { MAX_PACK_NAME } from "../../engine/protocol/library.ts";
import { didYouMean, InputError, parseJson, quote } from "../../engine/text/mod.ts";
import { projectPath, readJson } from "../files/mod.ts";
import type { DataFolder, FileKind } from "./data_folder.ts";
import { idFromName, MAX_PACK_BYTES, type Pack, parsePack } from "./pack.ts";

export const DEFAULT_PACK = "classic";
const MAX_PACKS = 200;
const FOLDER = "packs";
const PACK: FileKind<Pack> = {
  maxBytes: MAX_PACK_BYTES,
  parse: (text, label) => parsePack(parseJson(text, label), label),
};

/** A pack in the library. */
export interface StoredPack extends Pack {
  /** The name of its file, without `.json`. */
  readonly id: string;
  readonly bundled: boolean;
}

/** Bundled packs never change. Call `add`, `save` and `delete` only inside `DataFolder.change`. */
export class PackStore {
  readonly #data: DataFolder;
  readonly #bundled = bundledPacks();

  constructor(data: DataFolder) {
    this.#data = data;
  }

  /**
   * Bundled packs come first. A user's pack overrides a bundled one with the same id, which a later release could add.
   */
  list(): StoredPack[] {
    const own = this.#ids().flatMap((id) => this.#read(id) ?? []);
    return [...this.#bundled.filter(({ id }) => !own.some((pack) => pack.id === id)), ...own];
  }

  get(id: string): StoredPack | undefined {
    return (this.#ids().includes(id) ? this.#read(id) : undefined) ?? this.#bundled.find((pack) => pack.id === id);
  }

  /**
   * Finds a pack by id, or else by name.
   * @throws {InputError}
   */
  find(idOrName: string): StoredPack {
    const pack = this.get(idOrName) ?? this.named(idOrName);
    if (pack) return pack;
    const ids = this.list().map(({ id }) => id);
    throw new InputError(
      `There is no pack ${quote(idOrName)}.${didYouMean(idOrName, ids) || ` There are: ${ids.join(", ")}.`}`,
    );
  }

  named(name: string): StoredPack | undefined {
    return this.list().find((pack) => pack.name.toLowerCase() === name.toLowerCase());
  }

  /** Stores a new pack. If its name is taken, a number is appended. */
  add(pack: Pack): StoredPack {
    if (this.#ids().length >= MAX_PACKS) {
      throw new InputError(`You have ${MAX_PACKS} packs, the limit. Delete one first.`);
    }
    const names = this.list().map(({ name }) => name.toLowerCase());
    const ids = [...this.#ids(), ...this.#bundled.map(({ id }) => id)].map((id) => id.toLowerCase());
    const name = uniqueName(pack.name, " ", names);
    return this.save({ ...pack, name, id: uniqueName(idFromName(name), "-", ids), bundled: false });
  }

  save(pack: StoredPack): StoredPack {
    this.#data.write(fileOf(pack.id), PACK, contentsOf(pack));
    return pack;
  }

  delete(id: string): void {
    this.#data.remove(fileOf(id));
  }

  #ids(): string[] {
    return this.#data.list(FOLDER).filter((name) => name.endsWith(".json")).map((name) => name.slice(0, -5));
  }

  #read(id: string): StoredPack | undefined {
    const pack = this.#data.read(fileOf(id), PACK);
    return pack && { ...pack, id, bundled: false };
  }
}

/** What a pack's file holds. */
export function contentsOf({ format, name, description, mods, settings }: Pack): Pack {
  return { format, name, description, mods, settings };
}

export function isSamePack(a: Pack, b: Pack): boolean {
  return isDeepStrictEqual(contentsOf(a), contentsOf(b));
}

function fileOf(id: string): string {
  return `${FOLDER}/${id}.json`;
}

function uniqueName(base: string, separator: string, taken: readonly string[]): string {
  for (let number = 1;; number++) {
    const suffix = number === 1 ? "" : `${separator}${number}`;
    const candidate = base.slice(0, MAX_PACK_NAME - suffix.length).toWellFormed().trimEnd() + suffix;
    if (!taken.includes(candidate.toLowerCase())) return candidate;
  }
}

function bundledPacks(): StoredPack[] {
  const folder = projectPath("mods", FOLDER);
  const ids = Array.from(Deno.readDirSync(folder), ({ name }) => /^(\w.*)\.json$/.exec(name)?.[1] ?? []).flat().sort();
  return [...new Set([DEFAULT_PACK, ...ids])].map((id) => {
    const path = projectPath("mods", fileOf(id));
    return { ...parsePack(readJson(path, MAX_PACK_BYTES), path).value, id, bundled: true };
  });
}
