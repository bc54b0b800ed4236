/**
 * An entry is a line with the format's version and a checksum, a line of JSON, and then the bytes of each `Uint8Array`
 * in the value. The checksum spares an fsync: an entry that a power cut has torn is only a miss.
 */
import { Buffer } from "node:buffer";
import { digest } from "./digest.ts";

const FORMAT = 2;
const NEWLINE = 10;

/** What the JSON has in place of a `Uint8Array`. */
interface Placeholder {
  readonly $bytes: readonly [start: number, end: number];
}

/** `value` is anything that JSON can hold, and `Uint8Array`s. */
export function writeEntry(value: unknown): Uint8Array {
  const arrays: Uint8Array[] = [];
  let end = 0;
  const json = JSON.stringify(value, function (key, converted): unknown {
    // A `Buffer` has been through its `toJSON` by now.
    const part: unknown = this[key];
    if (!(part instanceof Uint8Array)) return converted;
    arrays.push(part);
    return { $bytes: [end, end += part.length] } satisfies Placeholder;
  });
  const body = Buffer.concat([Buffer.from(`${json}\n`), ...arrays]);
  return Buffer.concat([Buffer.from(headerOf(body)), body]);
}

/** Nothing, if the entry is damaged. The value's arrays are views of `entry`. */
export function readEntry(entry: Uint8Array): unknown {
  const [header, body] = splitLine(entry);
  if (header !== headerOf(body)) return undefined;
  const [json, arrays] = splitLine(body);
  if (!json.includes('"$bytes"')) return JSON.parse(json);
  return JSON.parse(json, (_key, part?: Partial<Placeholder>) => part?.$bytes ? arrays.subarray(...part.$bytes) : part);
}

function headerOf(body: Uint8Array): string {
  return `rockpool cache ${FORMAT} ${digest([body])}\n`;
}

function splitLine({ buffer, byteOffset, length }: Uint8Array): [line: string, rest: Uint8Array] {
  const bytes = Buffer.from(buffer, byteOffset, length);
  const end = bytes.indexOf(NEWLINE) + 1;
  return [bytes.toString("utf8", 0, end), new Uint8Array(buffer, byteOffset + end, length - end)];
}
