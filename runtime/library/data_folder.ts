/** Reads and writes the data folder's JSON files, with locking, transactions and recovery from damaged files. */
import { existsSync } from "node:fs";
import { basename, dirname, join, posix, relative, resolve } from "node:path";
import * as v from "valibot";
import { InputError, parseJson, plainText, validate } from "../../engine/text/mod.ts";
import { describeFileError, formatBytes, isMissing, readText } from "../files/mod.ts";
import { FORMAT, NewerFormatError, refuseNewerFormat, toJsonText } from "./format.ts";
import { lockSync } from "./lock.ts";
import { finishSteps, hasJournal, JOURNAL_FILE, type JournalStep, readJournal, Transaction } from "./transaction.ts";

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
 *
 * If the system cannot read a file or a folder, `read` and `list` warn and find nothing. Inside `change` they throw
 * instead, so that no change is based on what could not be read.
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
  /** Defined while `change` is running. */
  #transaction: Transaction | undefined;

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
    this.#finishPendingChange(this.path);
    const path = join(this.path, folder);
    const names = new Set<string>();
    try {
      for (const { name } of Deno.readDirSync(path)) if (!name.startsWith(".")) names.add(name);
      this.report(path, []);
    } catch (error) {
      const reason = `Cannot read the folder ${path}: ${describeFileError(error)}.`;
      if (!isMissing(path)) {
        if (this.#transaction) throw readErrorInChange(reason);
        this.report(path, [reason]);
      }
    }
    for (const [name, text] of this.#transaction?.files ?? []) {
      if (posix.dirname(name) === folder) names[text === null ? "delete" : "add"](posix.basename(name));
    }
    return [...names].sort();
  }

  /** Returns undefined if the file is missing or cannot be used. A damaged file is set aside (renamed). */
  read<T>(name: string, kind: FileKind<T>): T | undefined {
    if (this.path === undefined) return undefined;
    this.#finishPendingChange(this.path);
    const path = join(this.path, name);
    this.#unreadable.delete(path);
    let text = this.#transaction?.files.get(name);
    if (text === null || (text === undefined && isMissing(path))) {
      this.report(path, []);
      return undefined;
    }
    try {
      text ??= readText(path, kind.maxBytes);
      const { value, warnings } = kind.parse(text, path);
      this.report(path, warnings);
      return value;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      if (text === undefined && error.cause && this.#transaction) throw readErrorInChange(error.message);
      if (text === undefined || error instanceof NewerFormatError) return this.#markUnreadable(path, error.message);
      if (this.#transaction) return this.#setAside(path, error.message);
      try {
        // Read it again under the lock, since another process may have repaired it or set it aside.
        return this.change(() => this.read(name, kind));
      } catch {
        return this.#markUnreadable(path, error.message);
      }
    }
  }

  /** Why the last `read` of a file could not use it, if the file is still in place. */
  whyUnreadable(name: string): string | undefined {
    return this.path && this.#unreadable.get(join(this.path, name));
  }

  /**
   * Runs `work` while no other process is changing these files. Its writes, removals and renames are made together when
   * it returns, or not at all. Until then, only its own reads see the writes and removals.
   * @throws {InputError} if the folder cannot be changed.
   */
  change<T>(work: (path: string) => T): T {
    const { path } = this;
    if (path === undefined) throw new InputError("Nothing can be saved, because this server has no data folder.");
    if (this.#transaction) return work(path);
    try {
      Deno.mkdirSync(path, { recursive: true });
      using _lock = lockSync(join(path, ".lock"));
      const unfinished = hasJournal(path) && this.#finish(path, () => readJournal(path));
      if (unfinished) throw new InputError(`Nothing was changed. ${unfinished}`);
      const transaction = this.#transaction = new Transaction();
      if (!this.read(INDEX_FILE, INDEX)) this.write(INDEX_FILE, INDEX, { format: FORMAT });
      const result = work(path);
      const steps = transaction.commit(path);
      this.#finish(path, () => steps);
      return result;
    } catch (error) {
      throw this.explainError(error);
    } finally {
      this.#transaction = undefined;
    }
  }

  /** Call this only inside `change`. A string is stored as it is, and an object as JSON. */
  write<T>(name: string, kind: FileKind<T>, value: object | string): void {
    this.read(name, kind);
    const obstacle = this.whyUnreadable(name);
    if (obstacle) throw new InputError(`Nothing was changed. ${obstacle}`);
    const text = typeof value === "string" ? value : toJsonText(value);
    if (new TextEncoder().encode(text).length > kind.maxBytes) {
      throw new InputError(
        `Nothing was changed, because ${join(this.path!, name)} would pass its limit of ${formatBytes(kind.maxBytes)}.`,
      );
    }
    this.#transaction!.files.set(name, text);
  }

  /** Call this only inside `change`. */
  remove(name: string): void {
    this.#transaction!.files.set(name, null);
    this.report(join(this.path!, name), []);
  }

  /** Call this only inside `change`, for a folder whose contents have reached the disk. */
  renameFolder(name: string, newName: string): void {
    this.#transaction!.renames.set(name, newName);
  }

  /** Turns a file system error into an `InputError` for the user. Any other error is returned unchanged. */
  explainError(error: unknown): unknown {
    const fromSystem = error instanceof Deno.errors.NotCapable || /\(os error \d+\)/.test(String(error));
    if (!fromSystem || error instanceof InputError) return error;
    const problem = error instanceof Deno.errors.NotADirectory
      ? "part of its path is a file"
      : describeFileError(error);
    const isFull = /^(ENOSPC|EDQUOT)$/.test((error as NodeJS.ErrnoException).code ?? "");
    const cure = isFull ? "Nothing was changed. Free some space, and try again." : "Name another with --data.";
    return new InputError(`Cannot write to the data folder ${this.path}: ${problem}. ${cure}`);
  }

  /** Keeps a reader from seeing half of a transaction: it waits for the process that is making it, or finishes it. */
  #finishPendingChange(path: string): void {
    if (this.#transaction) return;
    if (!hasJournal(path)) return this.report(JOURNAL_FILE, []);
    try {
      using _lock = lockSync(join(path, ".lock"));
      if (hasJournal(path)) this.#finish(path, () => readJournal(path));
    } catch (error) {
      // If the data folder itself cannot be opened, it may have no journal. The read that follows reports that.
      if (existsSync(join(path, JOURNAL_FILE))) this.report(JOURNAL_FILE, [describeUnfinished(path, error)]);
    }
  }

  /** Finishes a committed transaction. If that fails, it reports a warning and returns its text. */
  #finish(path: string, getSteps: () => readonly JournalStep[]): string | undefined {
    try {
      finishSteps(path, getSteps());
      return undefined;
    } catch (error) {
      const warning = describeUnfinished(path, error);
      this.report(JOURNAL_FILE, [warning]);
      return warning;
    }
  }

  #markUnreadable(path: string, reason: string): undefined {
    if (isMissing(path)) return;
    this.#unreadable.set(path, reason);
    this.report(path, [`${reason} The file is left as it is, and is not used.`]);
  }

  #setAside(path: string, reason: string): undefined {
    let number = 1;
    const names = this.list(relative(this.path!, dirname(path)));
    while (names.includes(`${basename(path)}.damaged-${number}`)) number++;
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

function readErrorInChange(reason: string): InputError {
  return new InputError(`Nothing was changed. ${reason} Make it readable, or move it away, and try again.`);
}

function describeUnfinished(path: string, error: unknown): string {
  if (error instanceof InputError) {
    const cure = error instanceof NewerFormatError ? "" : " To keep the folder as it is now, delete that file.";
    return `The last change to the data folder cannot be finished. ${error.message}${cure}`;
  }
  return `The last change to the data folder ${path} is not finished: ${describeFileError(error)}. ` +
    "Rockpool finishes it as soon as it can write there.";
}
