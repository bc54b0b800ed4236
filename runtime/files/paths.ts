/** Where Rockpool's own files, the user's data folder and the cache are on this system. */
import { isAbsolute, join, posix, resolve, win32 } from "node:path";
import { fileURLToPath } from "node:url";
import { InputError } from "../../engine/text/input_error.ts";

type Environment = Pick<Deno.Env, "get">;

/** Whether this is an installed package, whose modules are JavaScript and which has no deno.json. */
export const PACKED: boolean = import.meta.url.endsWith(".js");

/** What the user types before `start`, `sim` or `mod`. */
export const COMMAND: string = PACKED ? "npx rockpool" : "deno task";

/** Where temporary files go if the environment names no place. Windows has no such folder. */
export const DEFAULT_TEMPORARY_FOLDER: string | undefined = Deno.build.os === "windows" ? undefined : "/tmp";

/** A path inside Rockpool's own folder. */
export function projectPath(...parts: string[]): string {
  return join(fileURLToPath(new URL("../..", import.meta.url)), ...parts);
}

/** Resolves a path from the command line. `deno task` moves to the project's folder, and leaves the user's in INIT_CWD. */
export function userPath(typed: string): string {
  return resolve(Deno.env.get("INIT_CWD") || Deno.cwd(), typed);
}

/** The folder for what this user installs and saves, or the one that they typed in its place. It may not exist yet. */
export function dataFolder(typed?: string): string {
  return typed === undefined ? defaultDataFolder(Deno.build.os, Deno.env) : userPath(typed);
}

export function defaultDataFolder(os: typeof Deno.build.os, environment: Environment): string {
  function required(name: string): string {
    const value = environment.get(name);
    if (!value) throw new InputError(`Cannot find your data folder: ${name} is not set. Name a folder with --data.`);
    return value;
  }
  if (os === "windows") return win32.join(required("APPDATA"), "Rockpool");
  if (os === "darwin") return posix.join(required("HOME"), "Library/Application Support/Rockpool");
  const base = environment.get("XDG_DATA_HOME") ?? "";
  return posix.join(posix.isAbsolute(base) ? base : posix.join(required("HOME"), ".local/share"), "rockpool");
}

/** A folder in the user's cache. Undefined if the environment variables for it are not set, or may not be read. */
export function cacheFolder(name: string): string | undefined {
  function absolute(variable: string, ...parts: string[]): string | undefined {
    const allowed = Deno.permissions.querySync({ name: "env", variable }).state === "granted";
    const value = allowed && Deno.env.get(variable);
    return value && isAbsolute(value) ? join(value, ...parts, name) : undefined;
  }
  if (Deno.build.os === "windows") return absolute("LOCALAPPDATA", "Rockpool", "Cache");
  if (Deno.build.os === "darwin") return absolute("HOME", "Library/Caches/Rockpool");
  return absolute("XDG_CACHE_HOME", "rockpool") ?? absolute("HOME", ".cache/rockpool");
}
