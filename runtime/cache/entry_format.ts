/**
 * The file format of a cache entry: a line with the format's version and a checksum, a line of JSON, and then the bytes
 * of each `Uint8Array` in the value.
 */
import { Buffer } from "node:buffer";
import { digest } from "./digest.ts";

const FORMAT = 2;
const NEWLINE = 10;

type Path = readonly string[];

/** The value with null in place of each `Uint8Array`, and the property path and length of each of those. */
type EntryJson = { value: unknown; readonly arrays: readonly (readonly [Path, number])[] };

/** `value` is anything that JSON can hold, and `Uint8Array`s. */
export function encodeEntry(value: unknown): Uint8Array {
  const arrays: [Path, Uint8Array][] = [];
  function extractArrays(part: unknown, path: Path): unknown {
    if (typeof part !== "object" || part === null) return part;
    if (Array.isArray(part)) return part.map((item, index) => extractArrays(item, [...path, `${index}`]));
    if (!(part instanceof Uint8Array)) {
      return Object.fromEntries(Object.entries(part).map(([key, item]) => [key, extractArrays(item, [...path, key])]));
    }
    arrays.push([path, part]);
    return null;
  }
  const entryJson: EntryJson = {
    value: extractArrays(value, ["value"]),
    arrays: arrays.map(([path, it]) => [path, it.length]),
  };
  const body = Buffer.concat([Buffer.from(`${JSON.stringify(entryJson)}\n`), ...arrays.map(([, bytes]) => bytes)]);
  return Buffer.concat([Buffer.from(headerOf(body)), body]);
}

/** Returns undefined if the entry is damaged. The value's byte arrays are views of `entry`. */
export function decodeEntry(entry: Uint8Array): unknown {
  const [header, body] = splitLine(new Uint8Array(entry.buffer, entry.byteOffset, entry.length));
  if (header !== headerOf(body)) return undefined;
  const [json, bytes] = splitLine(body);
  const entryJson: EntryJson = JSON.parse(json);
  let offset = 0;
  for (const [path, length] of entryJson.arrays) {
    const holder = path.slice(0, -1).reduce<object>((object, key) => Reflect.get(object, key), entryJson);
    Reflect.set(holder, path.at(-1)!, bytes.subarray(offset, offset += length));
  }
  return entryJson.value;
}

/** The checksum makes an fsync unnecessary: an entry left half-written by a power cut is only a cache miss. */
function headerOf(body: Uint8Array): string {
  return `rockpool cache ${FORMAT} ${digest([body])}\n`;
}

function splitLine(bytes: Uint8Array): [line: string, rest: Uint8Array] {
  const end = bytes.indexOf(NEWLINE) + 1;
  return [new TextDecoder().decode(bytes.subarray(0, end)), bytes.subarray(end)];
}
