/** Generates the JSON schemas of `mod.json` and of scenarios, which give editors completion and validation. */
import { type JsonSchema, toJsonSchema } from "@valibot/to-json-schema";
import type { GenericSchema } from "valibot";
import { SCENARIO } from "../headless/mod.ts";
import { type Manifest, ManifestSchema } from "../mods/mod.ts";

const MANIFEST_KEYS: Partial<Record<keyof Manifest, string>> = {
  id: "Lower-case letters, digits and hyphens. A weapon's id is <id>/<its name>.",
  name: "The name that players see.",
  version: "Three numbers, such as 1.0.0.",
  api: "The version of the SDK that the mod is written for.",
  main: "The file whose default export is defineMod(…).",
  exports: 'The file that other mods get when they import "mod:<id>".',
  icon: "An SVG, PNG, JPEG or WebP image in the mod's folder.",
  description: "What the mod does, for players.",
  authors: "Who made it.",
  license: "Its licence, such as MIT.",
  dependencies: 'The mods that it needs, each with a range of versions, as in { "curse": "^1.0.0" }.',
  optionalDependencies: "The mods that it uses if they are there, each with a range of versions.",
  conflicts: "The mods that it cannot load with, each with a range of versions.",
  settings: "The choices that it offers to the host, by name. Read them with mod.settings.",
};

/** The JSON schema of `mod.json`. */
export function manifestJsonSchema(): JsonSchema {
  const schema = convert(ManifestSchema, "A Rockpool mod");
  for (const [key, description] of Object.entries(MANIFEST_KEYS)) {
    Object.assign(schema.properties![key], { description });
  }
  return schema;
}

/** The JSON schema of a scenario. */
export function scenarioJsonSchema(): JsonSchema {
  return convert(SCENARIO, "A Rockpool scenario");
}

function convert(schema: GenericSchema, title: string): JsonSchema {
  const converted = toJsonSchema(schema, {
    // Rules that JSON Schema cannot express, such as "a range of versions", are left for `mod check`.
    errorMode: "ignore",
    // An unknown key is nearly always a misspelling, which an editor should underline.
    overrideSchema: ({ valibotSchema, jsonSchema }) =>
      valibotSchema.type === "object" ? { ...jsonSchema, additionalProperties: false } : undefined,
    // Not every editor reads a pattern with Unicode classes.
    overrideAction: ({ jsonSchema }) =>
      jsonSchema.pattern?.includes("\\P{") ? Object.assign(jsonSchema, { pattern: undefined }) : undefined,
  });
  const properties = { $schema: { type: "string" } as const, ...converted.properties };
  return Object.assign(converted, { title, properties, allowComments: true, allowTrailingCommas: true });
}
