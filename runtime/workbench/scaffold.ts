/** Implements `mod new`, which creates a mod from a template. */
import { existsSync } from "node:fs";
import { basename, join } from "node:path";
import { ulid } from "ulid";
import * as v from "valibot";
import { InputError, quote } from "../../engine/text/mod.ts";
import { describeFileError, projectPath } from "../files/mod.ts";
import { bundledMods, Id, isIgnoredName, listFolder } from "../mods/mod.ts";
import { EDITOR_FILES, refreshEditorFiles } from "./editor_files.ts";
import { openProject } from "./project.ts";
import type { Template } from "./templates.ts";

/** Matches a template's placeholder id, its placeholder name and its ULIDs, which are all replaced in a new mod. */
const PLACEHOLDERS = /my-mod|My mod|\b[0-7][0-9A-HJKMNP-TV-Z]{25}\b/g;

/**
 * Makes a mod from a template, in a folder that is new or empty. Its id is by default made from the folder's name.
 * @throws {InputError}
 */
export async function createMod(
  folder: string,
  template: Template,
  chosenId?: string,
): Promise<{ id: string; files: string[] }> {
  const id = chosenId === undefined ? idFromName(basename(folder)) : checkId(chosenId);
  const name = id[0].toUpperCase() + id.slice(1).replaceAll(/[-_]/g, " ");
  const fill = (found: string): string => found === "my-mod" ? id : found === "My mod" ? name : ulid();
  const originals = listFolder(projectPath("runtime/workbench/templates", template)).files;
  const files = new Map([
    ...[...originals].map(([name, { path }]) =>
      [name, Deno.readTextFileSync(path).replace(PLACEHOLDERS, fill)] as const
    ),
    ...EDITOR_FILES,
  ]);
  try {
    checkFolderIsEmpty(folder);
    Deno.mkdirSync(folder, { recursive: true });
    for (const [name, text] of files) Deno.writeTextFileSync(join(folder, name), text, { createNew: true });
  } catch (error) {
    if (error instanceof InputError) throw error;
    const problem = error instanceof Deno.errors.NotADirectory
      ? "part of its path is a file"
      : describeFileError(error);
    throw new InputError(`Cannot make ${folder}: ${problem}.`);
  }
  using cleanUp = new DisposableStack();
  refreshEditorFiles(await openProject(folder, {}, cleanUp));
  return { id, files: [...files.keys()] };
}

function idFromName(name: string): string {
  const words = name.normalize("NFKD").replace(/\p{M}|['’]/gu, "").replace(/([a-z\d])([A-Z])/g, "$1 $2");
  const id = words.toLowerCase().match(/[a-z\d]+/g)?.join("-") ?? "";
  if (!v.is(Id, id)) throw new InputError(`Cannot make an id from the name ${quote(name)}. Choose one with --id.`);
  if (!bundledMods().some((folder) => basename(folder) === id)) return id;
  throw new InputError(
    `A mod with the id "${id}" would take the place of the bundled one. ` +
      `Choose another name, or add --id ${id} if that is what you want.`,
  );
}

function checkId(id: string): string {
  const result = v.safeParse(Id, id, { abortPipeEarly: true });
  if (result.success) return result.output;
  const { type, message } = result.issues[0];
  const rule = type === "regex" || type === "check" ? message : "must have 1 to 64 characters";
  throw new InputError(`The id ${quote(id)} ${rule}.`);
}

/** A folder that holds only ignored files, such as `.git`, counts as empty. */
function checkFolderIsEmpty(folder: string): void {
  if (!existsSync(folder)) return;
  if (!Deno.statSync(folder).isDirectory) throw new InputError(`${folder} is a file. Name a new or empty folder.`);
  if ([...Deno.readDirSync(folder)].every(({ name }) => isIgnoredName(name))) return;
  throw new InputError(`${folder} already has files in it. Name a new or empty folder.`);
}
