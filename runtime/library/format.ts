/** The format version of the library's stored files, and the check that refuses files from a later release. */
import * as v from "valibot";
import { InputError } from "../../engine/text/mod.ts";

/** The version of every file that the library stores, and of the data folder's layout. */
export const FORMAT = 1;

/** A file from a later Rockpool. It is not damaged, so it must stay as it is. */
export class NewerFormatError extends InputError {}

/** A later format may differ in any way, so this check comes before all others. */
export function refuseNewerFormat(json: unknown, label: string): void {
  if (!v.is(v.object({ format: v.pipe(v.number(), v.gtValue(FORMAT)) }), json)) return;
  throw new NewerFormatError(
    `${label} has format ${json.format}, but this Rockpool knows only format ${FORMAT}. Update Rockpool.`,
  );
}

/** A stored file's text, laid out for people to read. */
export function toJsonText(value: object): string {
  return `${JSON.stringify(value, null, 2)}\n`;
}
