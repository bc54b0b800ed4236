/** Records the state of the watched files on disk, and compares two such scans to find what has changed. */
import { dirname, extname, join } from "node:path";
import { crc32 } from "node:zlib";
import { readBytes } from "../files/mod.ts";
import { isIgnoredName } from "../mods/mod.ts";

/** Limits on the scan of one watched folder. Both are above what a mod may contain. */
const MAX_ENTRIES = 5_000;
const MAX_DEPTH = 17;
/**
 * Some file systems store times to the nearest two seconds, so a file newer than `ms` could change again and keep its
 * times. Such files are also compared by checksum, if they are no larger than `bytes`.
 */
const RECENT = { ms: 2_500, bytes: 256 * 1024 };

/**
 * The extensions of the files that make up mods and maps. Editors' backups, swap files and partial copies have others.
 */
const WATCHED_EXTENSION = /^\.([mc]?[jt]s|json|svg|png|jpe?g|gif|webp|ogg|wav|mp3|t[ms][xj]|t[xj])$/i;

/** What to watch: the mod and map files under some folders, and some single files. They need not exist. */
export interface WatchedPaths {
  readonly folders: readonly string[];
  readonly files: readonly string[];
}

/** Maps each path to a string that changes whenever that file changes, or whenever that folder is replaced. */
export interface FileScan {
  readonly files: Map<string, string>;
  readonly folders: Map<string, string>;
  /** Checksums of the small files that changed recently. */
  readonly checksums: Map<string, number | undefined>;
}

export function scanFiles(watched: WatchedPaths): FileScan {
  const found: FileScan = { files: new Map(), folders: new Map(), checksums: new Map() };
  for (const root of watched.folders) {
    let entries = 0;
    const walk = (folder: string, depth: number): void => {
      if (!recordFolder(found, folder) || depth > MAX_DEPTH) return;
      for (const { name, isDirectory } of ignoreErrors(() => [...Deno.readDirSync(folder)]) ?? []) {
        if (isIgnoredName(name) || ++entries > MAX_ENTRIES) continue;
        // Links to folders are not followed. A mod may link only to its own files, which are scanned anyway.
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

/** The files that were changed, added or removed between two scans. */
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

/** A file or folder may be deleted between being listed and being read. */
function ignoreErrors<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
