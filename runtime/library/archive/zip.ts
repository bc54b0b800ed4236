/** Reads untrusted zip files within size limits, and writes reproducible ones. */
import { Buffer, isUtf8 } from "node:buffer";
import { promisify } from "node:util";
import { crc32, inflateRaw } from "node:zlib";
import { zipSync } from "fflate";
// @ts-types="@types/yauzl"
import { type Entry, fromBufferPromise, getFileNameLowLevel, type ZipFile } from "yauzl";
import { InputError, plainText, quote } from "../../../engine/text/mod.ts";
import { formatBytes } from "../../files/mod.ts";
import { MAX_UNPACKED_BYTES, MAX_ZIP_BYTES, MAX_ZIP_ENTRIES } from "./limits.ts";
import { checkNoCollisions, toSafePath } from "./paths.ts";

/** Contents by path, with "/" between its parts. */
export type FilesByPath = ReadonlyMap<string, Uint8Array>;

const UTF8_FLAG = 0x800;
const UNIX_KIND = { mask: 0o170000, unstated: 0, file: 0o100000, folder: 0o040000 };
const WINDOWS_LINK = 0x400;
const ALREADY_COMPRESSED = /\.(png|jpe?g|webp|ogg|mp3)$/i;

/**
 * Unpacks a zip, after checking its whole listing. `label` is its name in messages.
 * @throws {InputError}
 */
export async function readZip(bytes: Uint8Array, label: string): Promise<FilesByPath> {
  try {
    checkSize(MAX_ZIP_BYTES, bytes.length, "it is");
    const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
    const zip = await fromBufferPromise(buffer, { lazyEntries: true, decodeStrings: false });
    const files = new Map<string, Uint8Array>();
    for (const [path, entry] of await listEntries(zip)) files.set(path, await unpack(zip, buffer, entry, path));
    return files;
  } catch (error) {
    const { message } = error as Error;
    const problem = error instanceof InputError
      ? message
      : /central directory record signature not found/i.test(message)
      ? "it is not a zip file, or its end is missing. Get a fresh copy."
      : `it is damaged (${plainText(message)}). Get a fresh copy.`;
    throw new InputError(`Cannot open ${label}: ${problem}`);
  }
}

/**
 * Makes a zip whose bytes depend only on the files' paths and contents.
 * @throws {InputError} if `readZip` would refuse it.
 */
export function writeZip(files: FilesByPath): Uint8Array<ArrayBuffer> {
  try {
    const paths = [...files.keys()].sort();
    paths.forEach(toSafePath);
    checkEntryCount(paths.length);
    checkNoCollisions(paths);
    checkSize(MAX_UNPACKED_BYTES, paths.reduce((sum, path) => sum + files.get(path)!.length, 0), "it unpacks to");
    const entries = paths.map((path) => [path, [files.get(path), { level: ALREADY_COMPRESSED.test(path) ? 0 : 6 }]]);
    // A zip holds local time, so a local date gives the same bytes in every time zone.
    const zip = zipSync(Object.fromEntries(entries), { mtime: new Date(2000, 0, 1, 12) });
    checkSize(MAX_ZIP_BYTES, zip.length, "it is");
    return zip as Uint8Array<ArrayBuffer>;
  } catch (error) {
    throw error instanceof InputError ? new InputError(`Cannot make the zip: ${error.message}`) : error;
  }
}

async function listEntries(zip: ZipFile): Promise<[path: string, entry: Entry][]> {
  checkEntryCount(zip.entryCount);
  const entries: [string, Entry][] = [];
  for await (const entry of zip.eachEntry()) {
    const name = nameOf(entry);
    const path = toSafePath(name);
    if (path === undefined) continue;
    const kind = entry.externalFileAttributes >>> 16 & UNIX_KIND.mask;
    const ordinary = [UNIX_KIND.unstated, UNIX_KIND.file, UNIX_KIND.folder].includes(kind);
    if (!ordinary || (kind === UNIX_KIND.unstated && entry.uncompressedSize === 0 && isWindowsLink(entry))) {
      throw new InputError(`${quote(path)} is a link or a device. Put a copy of the file there instead.`);
    }
    if (kind === UNIX_KIND.folder || name.endsWith("/")) continue;
    if (entry.isEncrypted()) throw new InputError("it has a password. Zip the mod again without one.");
    if (!entry.canDecodeFileData()) {
      throw new InputError(`${quote(path)} is compressed in an unusual way. Zip the mod again with Deflate.`);
    }
    entries.push([path, entry]);
  }
  // In a zip bomb, many entries share the same data, which would be inflated once for each.
  if (entries.reduce((sum, [, entry]) => sum + entry.compressedSize, 0) > zip.fileSize) {
    throw new Error("its entries overlap");
  }
  checkNoCollisions(entries.map(([path]) => path));
  checkSize(MAX_UNPACKED_BYTES, entries.reduce((sum, [, entry]) => sum + entry.uncompressedSize, 0), "it unpacks to");
  return entries;
}

/** OneDrive sets this attribute on ordinary files too, so the caller also checks that the entry is empty. */
function isWindowsLink(entry: Entry): boolean {
  return (entry.externalFileAttributes & WINDOWS_LINK) !== 0;
}

/** Decodes an entry's name. macOS writes UTF-8 names without setting the UTF-8 flag. */
function nameOf({ generalPurposeBitFlag, fileNameRaw, extraFields }: Entry): string {
  const flags = generalPurposeBitFlag | (isUtf8(fileNameRaw) ? UTF8_FLAG : 0);
  return getFileNameLowLevel(flags, fileNameRaw, extraFields, false);
}

/**
 * Inflates one entry. yauzl's own streams verify no checksum, and can emit an error before any listener is attached.
 */
async function unpack(zip: ZipFile, archive: Buffer, entry: Entry, path: string): Promise<Uint8Array> {
  const { fileDataStart: start } = await zip.readLocalFileHeaderPromise(entry, { minimal: true });
  const raw = archive.subarray(start, start + entry.compressedSize);
  const bytes = !entry.isCompressed()
    ? raw
    : await promisify(inflateRaw)(raw, { maxOutputLength: entry.uncompressedSize + 1 })
      .catch(() => undefined);
  if (bytes?.length !== entry.uncompressedSize) throw new Error(`${quote(path)} does not unpack to its stated size`);
  if (crc32(bytes) !== entry.crc32) throw new Error(`${quote(path)} fails its checksum`);
  return new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length);
}

function checkEntryCount(count: number): void {
  if (count > MAX_ZIP_ENTRIES) throw new InputError(`it holds ${count} entries, and the limit is ${MAX_ZIP_ENTRIES}.`);
}

function checkSize(limit: number, size: number, subject: string): void {
  if (size > limit) throw new InputError(`${subject} ${formatBytes(size)}, and the limit is ${formatBytes(limit)}.`);
}
