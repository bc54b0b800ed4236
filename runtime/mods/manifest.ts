/** The schema and parser of `mod.json`, a mod's manifest. */
import { posix } from "node:path";
import validVersion from "semver/functions/valid.js";
import validRange from "semver/ranges/valid.js";
import * as v from "valibot";
import { InputError, validate } from "../../engine/text/mod.ts";
import { isDeviceName } from "./folder.ts";
import { SettingsSchema } from "./settings.ts";

export const MANIFEST_FILE = "mod.json";

/** The version of the SDK that this Rockpool provides. */
const API = 1;

/** The schema of one non-empty line of text, which it trims. */
export function text(maxLength: number): v.GenericSchema<string> {
  return v.pipe(
    v.string(),
    v.trim(),
    v.nonEmpty(),
    v.maxLength(maxLength),
    v.regex(/^\P{Cc}*$/u, "must be one line of plain text"),
  );
}

export const Id = v.pipe(
  text(64),
  v.regex(/^[a-z0-9]+([-_][a-z0-9]+)*$/, 'must be lower-case letters, digits and hyphens, such as "anchor-drop"'),
  // Ids are used as file names and as object keys, and valibot drops the keys "constructor" and "prototype".
  v.check((id) => !isDeviceName(id) && id !== "constructor" && id !== "prototype", "must not be a reserved name"),
);

const Version = v.pipe(
  text(64),
  v.check((version) => validVersion(version) !== null, 'must be a version of three numbers, such as "1.0.0"'),
);

const Range = v.pipe(
  text(256),
  v.check((range) => validRange(range) !== null, 'must be a range of versions, such as "^1.0.0" or "*"'),
);

/** Version ranges by mod id. Arrays are rejected first, because `v.record` would read their indices as ids. */
export const Ranges = v.optional(
  v.pipe(
    v.unknown(),
    v.check((input) => !Array.isArray(input), 'must map each mod id to a range, as in { "tides": "^1.0.0" }'),
    v.record(Id, Range),
  ),
  {},
);

const InnerPath = v.pipe(
  text(256),
  v.transform((path) => posix.normalize(path.replaceAll("\\", "/")).normalize()),
  v.check((path) => !/^(\.\.(\/|$)|\/|[a-z]:)/i.test(path), "must be a path inside the mod's folder"),
);

export const ManifestSchema = v.object({
  id: Id,
  name: text(80),
  version: Version,
  api: v.literal(API),
  main: InnerPath,
  exports: v.optional(InnerPath),
  icon: v.optional(InnerPath),
  description: v.optional(v.pipe(v.string(), v.maxLength(2000))),
  authors: v.optional(v.pipe(v.array(text(200)), v.maxLength(64)), []),
  license: v.optional(text(200)),
  dependencies: Ranges,
  optionalDependencies: Ranges,
  conflicts: Ranges,
  settings: v.optional(SettingsSchema, {}),
});

/** A parsed `mod.json`, with normalised paths, and empty defaults for its lists and maps. */
export type Manifest = v.InferOutput<typeof ManifestSchema>;

/** The manifest's id if that is valid, even when the rest of the manifest is not. */
export function claimedId(json: unknown): string | undefined {
  const result = v.safeParse(v.object({ id: Id }), json);
  return result.success ? result.output.id : undefined;
}

/** @throws {InputError} */
export function parseManifest(json: unknown): { value: Manifest; warnings: string[] } {
  // A later SDK may have a different manifest format, so check the version before anything else.
  if (v.is(v.object({ api: v.pipe(v.number(), v.gtValue(API)) }), json)) {
    throw new InputError(
      `it needs version ${json.api} of the SDK ("api"), but this is version ${API}. Update Rockpool.`,
    );
  }
  const result = validate(ManifestSchema, json, MANIFEST_FILE);
  const { id, dependencies, optionalDependencies, conflicts } = result.value;
  for (const [key, ranges] of Object.entries({ dependencies, optionalDependencies, conflicts })) {
    if (Object.hasOwn(ranges, id)) {
      throw new InputError(`${MANIFEST_FILE}: ${key} names the mod itself. Remove "${id}".`);
    }
  }
  return result;
}
