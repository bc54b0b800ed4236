/**
 * Changes several files of the data folder together or not at all, whether the process is killed or a write fails.
 *
 * Each new file is first written beside its target, under a temporary name. Only renames and deletions then remain,
 * and a journal lists them. If the process stops part of the way through, the next one finds the journal and does the
 * rest. Everything here needs the data folder's lock, except `hasJournal`.
 */
import { dirname, isAbsolute, join, posix } from "node:path";
import * as v from "valibot";
import { validate } from "../../engine/text/mod.ts";
import { isMissing, readJson, syncFolder, writeDurably } from "../files/mod.ts";
import { FORMAT, refuseNewerFormat, toJsonText } from "./format.ts";

export const JOURNAL_FILE = ".journal.json";
const MAX_JOURNAL_BYTES = 1024 * 1024;

const InnerPath = v.pipe(
  v.string(),
  v.check((path) => !isAbsolute(path) && !/(^|[\\/])\.{0,2}($|[\\/])/.test(path), "must be inside the data folder"),
);
const StepSchema = v.union([v.object({ delete: InnerPath }), v.object({ rename: InnerPath, to: InnerPath })]);
const JournalSchema = v.object({ format: v.literal(FORMAT), steps: v.array(StepSchema) });

/** Doing a step a second time has no effect. Its paths are relative to the data folder, with `/` between the parts. */
export type JournalStep = v.InferOutput<typeof StepSchema>;

/** The changes that are to be made together. Nothing reaches the disk before `commit`. */
export class Transaction {
  /** The new text of each file, or null if it is to be deleted. */
  readonly files: Map<string, string | null> = new Map();
  /** The new name of each folder that is to be renamed. Its contents must be on the disk already. */
  readonly renames: Map<string, string> = new Map();

  /**
   * If this throws, nothing has changed. If it returns, the changes can no longer be lost, and the caller must pass the
   * result to `finishSteps`.
   */
  commit(root: string): JournalStep[] {
    const files = [...this.files];
    const writes = files.flatMap(([name, text]) => text === null ? [] : { name, text });
    // The first step can fail harmlessly, so the kinds of step that no temporary file has tested go first.
    const steps: JournalStep[] = [
      ...files.flatMap(([name, text]) => text === null ? { delete: name } : []),
      ...Array.from(this.renames, ([rename, to]) => ({ rename, to })),
      ...writes.map(({ name }) => ({ rename: temporaryName(name), to: name })),
    ];
    if (steps.length === 0) return steps;
    try {
      for (const { name, text } of writes) writeTemporary(root, name, text);
      // A single step is atomic without a journal.
      if (steps.length > 1) writeJournal(root, steps);
      apply(root, steps[0]);
    } catch (error) {
      // A journal that cannot be deleted will be carried out, so the changes count as made.
      if (!tryDelete(root, JOURNAL_FILE) && hasJournal(root)) return steps;
      for (const name of [JOURNAL_FILE, ...this.files.keys()]) tryDelete(root, temporaryName(name));
      throw error;
    }
    return steps;
  }
}

/** Whether a transaction is under way, or was interrupted. */
export function hasJournal(root: string): boolean {
  return !isMissing(join(root, JOURNAL_FILE));
}

/**
 * The steps of an interrupted transaction.
 * @throws {InputError}
 */
export function readJournal(root: string): JournalStep[] {
  const path = join(root, JOURNAL_FILE);
  const json = readJson(path, MAX_JOURNAL_BYTES);
  refuseNewerFormat(json, path);
  return validate(JournalSchema, json, path).value.steps;
}

/** Does whichever of a committed transaction's steps remain, and deletes its journal. */
export function finishSteps(root: string, steps: readonly JournalStep[]): void {
  for (const step of steps) apply(root, step);
  syncFoldersOf(root, steps.map((step) => "delete" in step ? step.delete : step.to));
  if (!hasJournal(root)) return;
  Deno.removeSync(join(root, JOURNAL_FILE));
  syncFolder(root);
}

function writeJournal(root: string, steps: readonly JournalStep[]): void {
  // After a power cut, a journal must not name a temporary file that never reached the disk.
  syncFoldersOf(root, steps.flatMap((step) => "rename" in step ? step.rename : []));
  writeTemporary(root, JOURNAL_FILE, toJsonText({ format: FORMAT, steps }));
  apply(root, { rename: temporaryName(JOURNAL_FILE), to: JOURNAL_FILE });
  syncFolder(root);
}

function writeTemporary(root: string, name: string, text: string): void {
  const path = join(root, temporaryName(name));
  if (isMissing(dirname(path))) {
    Deno.mkdirSync(dirname(path));
    syncFolder(root);
  }
  writeDurably(path, text);
}

function apply(root: string, step: JournalStep): void {
  const path = join(root, "delete" in step ? step.delete : step.rename);
  if (isMissing(path)) return;
  if ("delete" in step) Deno.removeSync(path);
  else Deno.renameSync(path, join(root, step.to));
}

function syncFoldersOf(root: string, names: readonly string[]): void {
  for (const folder of new Set(names.map((name) => dirname(join(root, name))))) syncFolder(folder);
}

/** The name is fixed, so that crashes cannot pile up temporary files. */
function temporaryName(name: string): string {
  return posix.join(posix.dirname(name), `.${posix.basename(name)}.part`);
}

function tryDelete(root: string, name: string): boolean {
  try {
    Deno.removeSync(join(root, name));
    syncFoldersOf(root, [name]);
    return true;
  } catch {
    return false;
  }
}
