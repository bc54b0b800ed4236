/** Formats the arguments of a mod's `console.log`: plain data as JSON, and the SDK's objects by what they stand for. */
import { Commands } from "../../engine/ecs/api/commands.ts";
import { EntityCommands } from "../../engine/ecs/api/entity_commands.ts";
import { LiveQuery } from "../../engine/ecs/api/live_query.ts";
import { type DataTerm, type Filter, type QuerySpec, type Topic, topicName, Value } from "../../engine/ecs/internal.ts";
import { EcsError } from "../../engine/ecs/mod.ts";
import { type AnyType, decodeCells } from "../../engine/ecs/schema/schema.ts";

/** A query with more rows than this is shown as a count, since reading them all would cost much fuel. */
const MAX_QUERY_ROWS = 20;
const MAX_DEPTH = 64;
/** A list is cut once its text is this long. The host cuts a log line sooner, so more would only waste fuel. */
const MAX_LIST_LENGTH = 5_000;
/** The members that every context has, and that hold no data of their own. */
const SERVICES = ["commands", "world", "random", "map", "physics"];

/** The objects that contain the one being formatted, outermost first. */
type Parents = readonly object[];

/** The text for one argument of `console.log`. */
export function formatValue(value: unknown): string {
  if (typeof value === "function") return formatType(value) ?? `[function ${value.name}]`;
  const isText = typeof value !== "object" || value === null || value instanceof Error || value instanceof RegExp;
  return isText ? String(value) : formatItem(value, []) ?? "undefined";
}

/** Like `JSON.stringify`, it returns undefined for what should be left out. */
function formatItem(item: unknown, parents: Parents): string | undefined {
  if (typeof item === "function") return formatType(item) ?? JSON.stringify(formatValue(item));
  if (typeof item === "bigint" || (typeof item === "number" && !Number.isFinite(item))) return `"${item}"`;
  if (typeof item !== "object" || item === null) return JSON.stringify(item);
  if (item instanceof Error || item instanceof RegExp) return JSON.stringify(String(item));
  if (parents.includes(item)) return "[circular]";
  if (parents.length === MAX_DEPTH) return "…";
  const inside = [...parents, item];
  if ("toJSON" in item && typeof item.toJSON === "function") return formatItem(item.toJSON(), inside);
  if (Array.isArray(item) || item instanceof Map || item instanceof Set || ArrayBuffer.isView(item)) {
    return formatList(item as Iterable<unknown>, inside);
  }
  return formatSdkObject(item, inside) ?? formatFields(item, Object.keys(item), inside);
}

function formatList(items: Iterable<unknown>, parents: Parents): string {
  let text = "";
  for (const item of items) {
    if (text.length > MAX_LIST_LENGTH) return `[${text},…]`;
    text += (text && ",") + (formatItem(item, parents) ?? "null");
  }
  return `[${text}]`;
}

function formatFields(object: object, keys: readonly string[], parents: Parents): string {
  const fields = keys.flatMap((key) => {
    const text = formatField(object, key, parents);
    return text === undefined ? [] : `${JSON.stringify(key)}:${text}`;
  });
  return `{${fields}}`;
}

function formatField(object: object, key: string, parents: Parents): string | undefined {
  try {
    return formatItem((object as Record<string, unknown>)[key], parents);
  } catch (error) {
    // Reading a context's resource throws if the world lacks it.
    if (error instanceof EcsError && error.code === "missing") return "[missing]";
    throw error;
  }
}

/** A type, as in `component Shield { seconds: f64 }`. It is undefined for any other function. */
function formatType(type: object): string | undefined {
  return (type as Partial<AnyType>).schema?.signature;
}

/** The text for one of the SDK's objects, or undefined for any other object. */
function formatSdkObject(item: object, parents: Parents): string | undefined {
  if (item instanceof Value) return `${item.schema.name} ${formatItem(decodeCells(item.schema, item.cells), parents)}`;
  if (item instanceof LiveQuery) {
    const count = item.count();
    return count > MAX_QUERY_ROWS ? `[query of ${count} rows]` : `query ${formatItem([...item], parents)}`;
  }
  if (item instanceof EntityCommands) return `[commands for entity ${item.id}]`;
  if (item instanceof Commands) return "settings" in item ? "[mod]" : "isAlive" in item ? "[world]" : "[commands]";
  if ("commands" in item && item.commands instanceof Commands && SERVICES.every((key) => key in item)) {
    return `context ${formatFields(item, Object.keys(item).filter((key) => !SERVICES.includes(key)), parents)}`;
  }
  if (isTerm(item)) return formatTerm(item);
  if (hasSchema(item) && "phase" in item) return topicName(item as Topic);
  const { data, filters } = item as Partial<QuerySpec>;
  const terms = Array.isArray(data) && Array.isArray(filters) ? [...data, ...filters] : [];
  if (terms.length > 0 && terms.every(isTerm)) return `query(${terms.map(formatTerm).join(", ")})`;
  if (hasSchema(item, "relationship") && "members" in item) {
    const bundles = (item.members as { values: unknown[]; related: unknown[] }[])
      .map(({ values, related }) => [...values, ...related]);
    return `related ${formatItem(bundles, parents)}`;
  }
}

function hasSchema(item: object, key: string = "schema"): boolean {
  return (item as Record<string, Partial<AnyType["schema"]> | undefined>)[key]?.signature !== undefined;
}

function isTerm(item: unknown): item is DataTerm | Filter {
  if (typeof item !== "object" || item === null || !("term" in item)) return false;
  return hasSchema(item) || ("filters" in item && Array.isArray(item.filters) && item.filters.every(isTerm));
}

function formatTerm(term: DataTerm | Filter): string {
  // `withAll(A)` and `without(A)` are each stored as an `and` of one filter.
  if (term.term === "and" && term.filters.length === 1) return formatTerm(term.filters[0]);
  if ("filters" in term) return `${term.term}(${term.filters.map(formatTerm).join(", ")})`;
  const text = `${term.term === "with" ? "withAll" : term.term}(${term.schema.name})`;
  return "optional" in term && term.optional && term.term !== "has" ? `optional(${text})` : text;
}
