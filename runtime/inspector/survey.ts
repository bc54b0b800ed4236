import { dirname, extname, join } from "node:path";
import { crc32 } from "node:zlib";
import { readBytes } from "../files/mod.ts";
import { isClutter } from "../mods/mod.ts";

/** Of one folder. Both are past what a mod may hold. */
const MAX_ENTRIES = 5_000;
const MAX_DEPTH = 17;
/** Some disks keep times to two seconds, so a file newer than this could change again and look the same. */
const RECENT = { ms: 2_500, bytes: 256 * 1024 };

/** What a mod or a map can be made of. Editors' backups, swap files and half-written copies all end otherwise. */
const MATERIAL = /^\.([mc]?[jt]s|json|svg|png|jpe?g|gif|webp|ogg|wav|mp3|t[ms][xj]|t[xj])$/i;

/** What to watch: all the material under some folders, and some single files. They need not exist. */
export interface Places {
  readonly folders: readonly string[];
  readonly files: readonly string[];
}

/** By path, a text that changes whenever that file does, or whenever that folder is replaced. */
export interface Survey {
  readonly files: Map<string, string>;
  readonly folders: Map<string, string>;
  /** Of small files that changed a moment ago. */
  readonly checksums: Map<string, number | undefined>;
}

/** Looks at the disk. */
export function survey(places: Places): Survey {
  const found: Survey = { files: new Map(), folders: new Map(), checksums: new Map() };
  for (const root of places.folders) {
    let entries = 0;
    const walk = (folder: string, depth: number): void => {
      if (!noteFolder(found, folder) || depth > MAX_DEPTH) return;
      for (const { name, isDirectory } of attempt(() => [...Deno.readDirSync(folder)]) ?? []) {
        if (isClutter(name) || ++entries > MAX_ENTRIES) continue;
        // A mod may use a link only if it leads to somewhere inside the mod, which is walked anyway.
        if (isDirectory) walk(join(folder, name), depth + 1);
        else if (isMaterial(name)) noteFile(found, join(folder, name));
      }
    };
    walk(root, 0);
  }
  for (const path of places.files) {
    noteFile(found, path);
    noteFolder(found, dirname(attempt(() => Deno.realPathSync(path)) ?? path));
  }
  return found;
}

/** The files that were changed, added or removed between two surveys. */
export function changedFiles(before: Survey, now: Survey): string[] {
  const changed = new Set(differences(before.files, now.files));
  for (const [path, sum] of before.checksums) {
    if (sum !== (now.checksums.get(path) ?? checksum(path))) changed.add(path);
  }
  return [...changed];
}

/** Whether a file of this name could be part of a mod or a map. */
export function isMaterial(path: string): boolean {
  return MATERIAL.test(extname(path));
}

function noteFile({ files, checksums }: Survey, path: string): void {
  const info = attempt(() => Deno.statSync(path));
  if (!info?.isFile) return;
  const times = [info.mtime, info.ctime].map((time) => time?.getTime() ?? 0);
  files.set(path, `${info.ino} ${info.size} ${times}`);
  const recent = times.some((time) => Math.abs(Date.now() - time) < RECENT.ms);
  if (recent && info.size <= RECENT.bytes) checksums.set(path, checksum(path));
}

function checksum(path: string): number | undefined {
  return attempt(() => crc32(readBytes(path, RECENT.bytes)));
}

function noteFolder({ folders }: Survey, path: string): boolean {
  const info = attempt(() => Deno.statSync(path));
  if (info?.isDirectory) folders.set(path, `${info.ino} ${info.birthtime?.getTime()}`);
  return folders.has(path);
}

/** The paths that are in only one of the two, or differ between them. */
export function differences(before: ReadonlyMap<string, string>, now: ReadonlyMap<string, string>): string[] {
  return [...new Set([...before.keys(), ...now.keys()])].filter((path) => before.get(path) !== now.get(path)).sort();
}

/** Anything may vanish between being listed and being looked at. */
function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
