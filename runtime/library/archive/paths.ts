/** Checks that the paths in a zip are safe to write on every operating system. */
import { InputError, quote } from "../../../engine/text/mod.ts";
import { isDeviceName, isIgnoredName } from "../../mods/mod.ts";
import { MAX_PATH_BYTES, MAX_PATH_DEPTH } from "./limits.ts";

/**
 * Normalises an entry's name to a safe relative path. Returns undefined for entries to skip, such as `.DS_Store`.
 * @throws {InputError}
 */
export function toSafePath(name: string): string | undefined {
  const parts = name.normalize().split(/[/\\]/).filter((part) => part !== "" && part !== ".");
  if (/^([/\\]|[a-z]:)/i.test(name) || parts.includes("..")) {
    throw new InputError(`the path ${quote(name)} leads out of its folder.`);
  }
  if (parts.length === 0 || parts.some((part) => isIgnoredName(part) || part === "Icon\r")) return undefined;
  if (parts.some((part) => /[\p{Cc}<>:"|?*]|[. ]$/u.test(part) || isDeviceName(part))) {
    throw new InputError(`${quote(name)} is not a name that every system allows. Rename it.`);
  }
  const path = parts.join("/");
  if (parts.length > MAX_PATH_DEPTH || new TextEncoder().encode(path).length > MAX_PATH_BYTES) {
    throw new InputError(
      `the path ${quote(name)} is past the limit of ${MAX_PATH_BYTES} bytes or ${MAX_PATH_DEPTH} parts.`,
    );
  }
  return path;
}

/**
 * @throws {InputError} if two of these files or their folders would collide, as on a system that ignores letter case.
 */
export function checkNoCollisions(paths: Iterable<string>): void {
  const seen = new Map<string, string>();
  for (const path of paths) {
    const folders = Array.from(path.matchAll(/\//g), ({ index }) => path.slice(0, index + 1));
    for (const name of [...folders, path]) {
      const key = name.toLowerCase().replace(/\/$/, "");
      const earlier = seen.get(key);
      if (earlier === path) throw new InputError(`it holds ${quote(path)} twice.`);
      if (earlier !== undefined && earlier !== name) {
        throw new InputError(`${quote(earlier)} and ${quote(name)} would be one on some systems. Rename one.`);
      }
      seen.set(key, name);
    }
  }
}
