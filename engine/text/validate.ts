/** Validates parsed files against valibot schemas, and turns valibot's issues into readable errors and warnings. */
import * as v from "valibot";
import { InputError } from "./input_error.ts";
import { didYouMean } from "./did_you_mean.ts";
import { quote } from "./plain_text.ts";

const MAX_ISSUES = 3;
const MAX_WARNINGS = 20;

const KINDS: Partial<Record<string, string>> = {
  string: "text",
  number: "a number",
  boolean: "true or false",
  array: "a list",
  tuple: "a list",
  object: "an object",
  loose_object: "an object",
  strict_object: "an object",
  record: "an object",
  integer: "a whole number",
  safe_integer: "a whole number",
  finite: "a finite number",
};

type Issue = v.BaseIssue<unknown>;
type Path = readonly unknown[];

/** The properties of a valibot schema that hold nested schemas. */
interface SchemaNode {
  readonly type: string;
  readonly entries?: Record<string, SchemaNode>;
  readonly item?: SchemaNode;
  readonly value?: SchemaNode;
  readonly wrapped?: SchemaNode;
  readonly options?: readonly unknown[];
  readonly pipe?: readonly SchemaNode[];
}

/**
 * Checks the contents of a file. Keys that a `v.object` does not know become warnings, with the nearest known key.
 * A custom message in the schema should complete the sentence "<key> …", as in "must be a version such as 1.0.0".
 * @throws {InputError} naming the file, the key and what belongs there.
 */
export function validate<Schema extends v.GenericSchema>(
  schema: Schema,
  input: unknown,
  fileName: string,
): { value: v.InferOutput<Schema>; warnings: string[] } {
  const result = v.safeParse(schema, input, { abortPipeEarly: true, message: "" });
  const unknown: string[] = [];
  findUnknownKeys(schema, input, [], unknown);
  if (result.success) return { value: result.output, warnings: unknown.map((warning) => `${fileName}: ${warning}`) };
  // A misspelt key is the usual reason for a missing one.
  const hints = result.issues.some((issue) => issue.input === undefined) ? unknown.slice(0, MAX_ISSUES) : [];
  throw new InputError([`${fileName}: ${describeIssues(result.issues)}`, ...hints].join(" "));
}

/** An object with any keys. Unlike valibot's own record, it keeps keys such as "constructor", which a mod may use. */
export function valuesByName<T>(value: v.GenericSchema<unknown, T>): v.GenericSchema<Record<string, T>> {
  return v.custom<Record<string, T>>(
    (input) => isObject(input) && !Array.isArray(input) && Object.values(input).every((it) => v.is(value, it)),
    "must be an object of values by name",
  );
}

/** The first few of valibot's issues as sentences, such as `players[1].x must be a number, but is "left".` */
export function describeIssues(issues: readonly Issue[]): string {
  const sentences = issues.slice(0, MAX_ISSUES).map((issue) => describeIssue(issue, []));
  if (issues.length > MAX_ISSUES) sentences.push(`(And ${issues.length - MAX_ISSUES} more.)`);
  return sentences.join(" ");
}

function describeIssue(issue: Issue, outer: Path): string {
  const path = [...outer, ...issue.path?.map((step) => step.key) ?? []];
  // If one of a union's options passed its type check, that is the option that the user meant, so report its issue.
  const meant = issue.issues?.find((inner) => inner.path || inner.kind === "validation");
  if (meant) return describeIssue(meant, path);

  const place = path.length > 0 ? describePath(path) : "the content";
  if (issue.input === undefined) return `${place} is missing.`;
  if (issue.expected === "never") return `${place} is not a known key.`;
  const custom = issue.message !== "" && !issue.message.startsWith("Invalid ");
  const rule = custom ? issue.message : `must ${describeRule(issue)}`;
  if (issue.path?.at(-1)?.origin === "key") return `the key ${place} ${rule}.`;
  const choices = [...issue.expected?.matchAll(/"([^"]*)"/g) ?? []].map((match) => match[1]);
  const hint = typeof issue.input === "string" ? didYouMean(issue.input, choices) : "";
  return `${place} ${rule}, but is ${describeValue(issue.input)}.${hint}`;
}

function describeRule({ type, expected, requirement, input }: Issue): string {
  const unit = typeof input === "string" ? "characters" : "entries";
  if (type === "min_value") return `be at least ${requirement}`;
  if (type === "max_value") return `be at most ${requirement}`;
  if (type === "gt_value") return `be more than ${requirement}`;
  if (type === "non_empty" || (type === "min_length" && requirement === 1)) return "hold something";
  if (type === "min_length" || type === "min_entries") return `have at least ${requirement} ${unit}`;
  if (type === "max_length" || type === "max_entries") return `have at most ${requirement} ${unit}`;
  const options = expected?.replace(/[()]/g, "").split(" | ");
  return `be ${KINDS[type] ?? options?.map((option) => KINDS[option.toLowerCase()] ?? option).join(" or ") ?? "valid"}`;
}

function describeValue(value: unknown): string {
  if (typeof value === "string") return quote(value);
  if (Array.isArray(value)) return `a list of ${value.length}`;
  return isObject(value) ? "an object" : String(value);
}

function describePath(path: Path): string {
  return path.map((key, depth) => {
    if (typeof key === "number") return `[${key}]`;
    const name = /^[\w$-]{1,64}$/.test(String(key)) ? String(key) : quote(String(key));
    return depth === 0 ? name : `.${name}`;
  }).join("");
}

function findUnknownKeys(schema: SchemaNode, input: unknown, path: Path, found: string[]): void {
  if (!isObject(input) || found.length >= MAX_WARNINGS) return;
  if (schema.wrapped) return findUnknownKeys(schema.wrapped, input, path, found);
  if (schema.pipe) return schema.pipe.forEach((step) => findUnknownKeys(step, input, path, found));
  if (schema.type === "union" || schema.type === "variant") {
    const match = (schema.options as v.GenericSchema[]).find((option) => v.is(option, input));
    return match && findUnknownKeys(match, input, path, found);
  }
  if (Array.isArray(input)) {
    const { item } = schema;
    return item && input.forEach((value, index) => findUnknownKeys(item, value, [...path, index], found));
  }
  for (const [key, value] of Object.entries(input)) {
    const inner = schema.entries && Object.hasOwn(schema.entries, key) ? schema.entries[key] : schema.value;
    if (inner) findUnknownKeys(inner, value, [...path, key], found);
    else if (schema.type === "object" && key !== "$schema" && found.length < MAX_WARNINGS) {
      const hint = didYouMean(key, Object.keys(schema.entries ?? {}));
      found.push(`The key ${describePath([...path, key])} is unknown, and is ignored.${hint}`);
    }
  }
}

function isObject(value: unknown): value is object {
  return typeof value === "object" && value !== null;
}
