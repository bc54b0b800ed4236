/** Reads and writes the data folder's JSON files, with locking, atomic writes and recovery from damaged files. */
import { existsSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import * as v from "valibot";
import { InputError, parseJson, plainText, validate } from "../../engine/text/mod.ts";
import { describeFileError, formatBytes, readText, syncFolder, writeAtomically } from "../files/mod.ts";
import { FORMAT, NewerFormatError, refuseNewerFormat, toJsonText } from "./format.ts";
import { lockSync } from "./lock.ts";

/** How to read one kind of stored file. */
export interface FileKind<T> {
  readonly maxBytes: number;
  /** @throws {InputError} if the file is damaged, or a `NewerFormatError` if it is from a later release. */
  parse(text: string, label: string): { value: T; warnings: readonly string[] };
}

const INDEX_FILE = "library.json";
const IndexSchema = v.object({ format: v.literal(FORMAT), pack: v.optional(v.string()) });
const INDEX: FileKind<v.InferOutput<typeof IndexSchema>> = {
  maxBytes: 64 * 1024,
  parse(text, label) {
    const json = parseJson(text, label);
    refuseNewerFormat(json, label);
    return validate(IndexSchema, json, label);
  },
};

/**
 * A data folder, which several processes may share. Reading takes no lock, since files are only ever replaced whole. To
 * modify a file, read it again inside `change`, so as not to undo another process's change.
 */
export class DataFolder {
  /** Undefined if there is no data folder. Reads then find nothing, and changes throw. */
  readonly path: string | undefined;
  readonly #log: (line: string) => void;
  readonly #warnings = new Map<string, readonly string[]>();
  /**
   * The paths of files that could not be read and were left in place, with the reason. They must not be overwritten.
   */
  readonly #unreadable = new Map<string, string>();
  #changing = false;

  /** @throws {InputError} */
  constructor(path: string | undefined, log: (line: string) => void) {
    this.path = path === undefined ? path : resolve(path);
    this.#log = log;
    if (this.path !== undefined && existsSync(this.path) && !Deno.statSync(this.path).isDirectory) {
      throw new InputError(`The data folder ${this.path} is a file. Name a folder with --data.`);
    }
  }

  /** Problems with the files read so far, including those that were set aside as damaged. */
  get warnings(): string[] {
    return [...this.#warnings.values()].flat();
  }

  /** The id of the main room's pack. */
  get activePack(): string | undefined {
    return this.read(INDEX_FILE, INDEX)?.pack;
  }

  set activePack(pack: string | undefined) {
    if (pack !== this.activePack) this.change(() => this.write(INDEX_FILE, INDEX, { format: FORMAT, pack }));
  }

  /** Replaces the warnings about `subject`, and logs the new ones. */
  report(subject: string, warnings: readonly string[]): void {
    const before = this.#warnings.get(subject) ?? [];
    const lines = warnings.map(plainText);
    if (lines.length > 0) this.#warnings.set(subject, lines);
    else this.#warnings.delete(subject);
    for (const line of lines) if (!before.includes(line)) this.#log(`warning: ${line}`);
  }

  /** The names in a folder of the data folder, in a fixed order. */
  list(folder: string): string[] {
    if (this.path === undefined) return [];
    const path = join(this.path, folder);
    try {
      return Array.from(Deno.readDirSync(path), ({ name }) => name).filter((name) => !name.startsWith(".")).sort();
    } catch (error) {
      if (existsSync(path)) this.report(path, [`Cannot read the folder ${path}: ${describeFileError(error)}.`]);
      return [];
    }
  }

  /**
   * Returns undefined if the file is missing or invalid, rather than throwing. A damaged file is set aside (renamed).
   */
  read<T>(name: string, kind: FileKind<T>): T | undefined {
    if (this.path === undefined) return undefined;
    const path = join(this.path, name);
    this.#unreadable.delete(path);
    if (!existsSync(path)) {
      this.report(path, []);
      return undefined;
    }
    let text;
    try {
      text = readText(path, kind.maxBytes);
      const { value, warnings } = kind.parse(text, path);
      this.report(path, warnings);
      return value;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      if (text === undefined || error instanceof NewerFormatError) return this.#markUnreadable(path, error.message);
      if (this.#changing) return this.#setAside(path, error.message);
      try {
        // Read it again under the lock, since another process may have repaired it or set it aside.
        return this.change(() => this.read(name, kind));
      } catch {
        return this.#markUnreadable(path, error.message);
      }
    }
  }

  /**
   * Runs `work` while no other process is changing these files.
   * @throws {InputError} if the folder cannot be changed.
   */
  change<T>(work: (path: string) => T): T {
    const { path } = this;
    if (path === undefined) throw new InputError("Nothing can be saved, because this server has no data folder.");
    if (this.#changing) return work(path);
    try {
      Deno.mkdirSync(path, { recursive: true });
      using _lock = lockSync(join(path, ".lock"));
      this.#changing = true;
      if (!this.read(INDEX_FILE, INDEX)) this.write(INDEX_FILE, INDEX, { format: FORMAT });
      return work(path);
    } catch (error) {
      throw this.explainError(error);
    } finally {
      this.#changing = false;
    }
  }

  /** Call this only inside `change`. A string is stored as it is, and an object as JSON. */
  write<T>(name: string, kind: FileKind<T>, value: object | string): void {
    const path = join(this.path!, name);
    this.read(name, kind);
    const obstacle = this.#unreadable.get(path);
    if (obstacle) throw new InputError(`Nothing was changed. ${obstacle}`);
    const bytes = new TextEncoder().encode(typeof value === "string" ? value : toJsonText(value));
    if (bytes.length > kind.maxBytes) {
      throw new InputError(
        `Nothing was changed, because ${path} would pass its limit of ${formatBytes(kind.maxBytes)}.`,
      );
    }
    if (!existsSync(dirname(path))) {
      Deno.mkdirSync(dirname(path));
      syncFolder(this.path!);
    }
    writeAtomically(path, bytes);
  }

  /** Call this only inside `change`. */
  remove(name: string): void {
    const path = join(this.path!, name);
    Deno.removeSync(path);
    syncFolder(dirname(path));
    this.report(path, []);
  }

  /** Turns a file system error into an `InputError` for the user. Any other error is returned unchanged. */
  explainError(error: unknown): unknown {
    const fromSystem = error instanceof Deno.errors.NotCapable || /\(os error \d+\)/.test(String(error));
    if (!fromSystem || error instanceof InputError) return error;
    const problem = error instanceof Deno.errors.NotADirectory
      ? "part of its path is a file"
      : describeFileError(error);
    return new InputError(`Cannot write to the data folder ${this.path}: ${problem}. Name another with --data.`);
  }

  #markUnreadable(path: string, reason: string): undefined {
    if (!existsSync(path)) return;
    this.#unreadable.set(path, reason);
    this.report(path, [`${reason} The file is left as it is, and is not used.`]);
  }

  #setAside(path: string, reason: string): undefined {
    let number = 1;
    while (existsSync(`${path}.damaged-${number}`)) number++;
    const aside = `${path}.damaged-${number}`;
    try {
      Deno.renameSync(path, aside);
    } catch {
      return this.#markUnreadable(path, reason);
    }
    this.report(path, []);
    this.report(aside, [
      `${reason} The damaged file was set aside as ${basename(aside)}. To use it again, fix it and restore its name.`,
    ]);
  }
}
