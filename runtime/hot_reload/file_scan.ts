import { dirname, extname, join } from "node:path";
import { crc32 } from "node:zlib";
import { readBytes } from "../files/mod.ts";
import { isIgnoredName } from "../mods/mod.ts";

/** Of one folder. Both are past what a mod may hold. */
const MAX_ENTRIES = 5_000;
const MAX_DEPTH = 17;
/** Some disks keep times to two seconds, so a file newer than this could change again and look the same. */
const RECENT = { ms: 2_500, bytes: 256 * 1024 };

/** What a mod or a map can be made of. Editors' backups, swap files and half-written copies all end otherwise. */
const WATCHED_EXTENSION = /^\.([mc]?[jt]s|json|svg|png|jpe?g|gif|webp|ogg|wav|mp3|t[ms][xj]|t[xj])$/i;

/** What to watch: all the material under some folders, and some single files. They need not exist. */
export interface WatchedPaths {
  readonly folders: readonly string[];
  readonly files: readonly string[];
}

/** By path, a text that changes whenever that file does, or whenever that folder is replaced. */
export interface FileScan {
  readonly files: Map<string, string>;
  readonly folders: Map<string, string>;
  /** Of small files that changed a moment ago. */
  readonly checksums: Map<string, number | undefined>;
}

/** Looks at the disk. */
export function scanFiles(watched: WatchedPaths): FileScan {
  const found: FileScan = { files: new Map(), folders: new Map(), checksums: new Map() };
  for (const root of watched.folders) {
    let entries = 0;
    const walk = (folder: string, depth: number): void => {
      if (!recordFolder(found, folder) || depth > MAX_DEPTH) return;
      for (const { name, isDirectory } of ignoreErrors(() => [...Deno.readDirSync(folder)]) ?? []) {
        if (isIgnoredName(name) || ++entries > MAX_ENTRIES) continue;
        // A mod may use a link only if it leads to somewhere inside the mod, which is walked anyway.
        if (isDirectory) walk(join(folder, name), depth + 1);
        else if (hasWatchedExtension(name)) recordFile(found, join(folder, name));
      }
    };
    walk(root, 0);
  }
  for (const path of watched.files) {
    recordFile(found, path);
    recordFolder(found, dirname(ignoreErrors(() => Deno.realPathSync(path)) ?? path));
  }
  return found;
}

/** The files that were changed, added or removed between two surveys. */
export function changedFiles(before: FileScan, now: FileScan): string[] {
  const changed = new Set(differingPaths(before.files, now.files));
  for (const [path, sum] of before.checksums) {
    if (sum !== (now.checksums.get(path) ?? checksum(path))) changed.add(path);
  }
  return [...changed];
}

/** Whether a file of this name could be part of a mod or a map. */
export function hasWatchedExtension(path: string): boolean {
  return WATCHED_EXTENSION.test(extname(path));
}

function recordFile({ files, checksums }: FileScan, path: string): void {
  const info = ignoreErrors(() => Deno.statSync(path));
  if (!info?.isFile) return;
  const times = [info.mtime, info.ctime].map((time) => time?.getTime() ?? 0);
  files.set(path, `${info.ino} ${info.size} ${times}`);
  const recent = times.some((time) => Math.abs(Date.now() - time) < RECENT.ms);
  if (recent && info.size <= RECENT.bytes) checksums.set(path, checksum(path));
}

function checksum(path: string): number | undefined {
  return ignoreErrors(() => crc32(readBytes(path, RECENT.bytes)));
}

function recordFolder({ folders }: FileScan, path: string): boolean {
  const info = ignoreErrors(() => Deno.statSync(path));
  if (info?.isDirectory) folders.set(path, `${info.ino} ${info.birthtime?.getTime()}`);
  return folders.has(path);
}

/** The paths that are in only one of the two, or differ between them. */
export function differingPaths(before: ReadonlyMap<string, string>, now: ReadonlyMap<string, string>): string[] {
  return [...new Set([...before.keys(), ...now.keys()])].filter((path) => before.get(path) !== now.get(path)).sort();
}

/** Anything may vanish between being listed and being looked at. */
function ignoreErrors<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
