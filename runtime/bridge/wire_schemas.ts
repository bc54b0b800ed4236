/**
 * Parses and validates the JSON that a guest sends. A guest is untrusted, so nothing is used before it passes these
 * schemas.
 * @module
 */
import * as v from "valibot";
import { CUSTOM_PHASE, MAX_DECLARATIONS, MAX_FIELDS, MAX_TERMS, PHASES } from "../../engine/ecs/internal.ts";
import { EcsError, type Entity } from "../../engine/ecs/mod.ts";
import type { WireFilter, WireRoutine, WireType, WireValue } from "../../sdk/guest/protocol.ts";
import type { WireField } from "../../sdk/guest/wire_fields.ts";

type WireSchema<T> = v.GenericSchema<unknown, T>;

const whole = v.pipe(v.number(), v.safeInteger(), v.minValue(0));
const entity = v.pipe(whole, v.minValue(1)) as unknown as WireSchema<Entity>;
const name = v.pipe(v.string(), v.maxLength(200));
const flag = v.optional(v.boolean());
const phase = v.pipe(whole, v.maxValue(CUSTOM_PHASE));
const topic = v.tuple([whole, phase]);
/** The decoder validates the cells themselves, against their type's fields. */
const cells = v.custom<WireValue[1]>(Array.isArray);

function list<T>(item: WireSchema<T>, maxLength: number): WireSchema<T[]> {
  return v.pipe(v.array(item), v.maxLength(maxLength));
}

const values: WireSchema<WireValue[]> = list(v.tuple([whole, cells, v.optional(v.number())]), 256);
const types = list(whole, 256);

function filter(depth: number): WireSchema<WireFilter> {
  const leaf = v.tuple([v.picklist(["with", "without", "added", "changed", "removed"]), whole]);
  return depth === 0 ? leaf : v.union([leaf, v.tuple([v.picklist(["and", "or"]), list(filter(depth - 1), 64)])]);
}

const routine: WireSchema<WireRoutine> = v.object({
  number: whole,
  label: v.pipe(v.string(), v.maxLength(400)),
  credit: v.optional(name),
  exclusive: v.boolean(),
  queries: list(
    v.tuple([
      list(v.tuple([v.picklist(["read", "write", "has"]), whole, v.boolean()]), MAX_TERMS),
      list(filter(8), MAX_TERMS),
    ]),
    MAX_DECLARATIONS,
  ),
  readers: list(topic, MAX_DECLARATIONS),
});

function wireField(depth: number): WireSchema<WireField> {
  const numbers = ["f64", "f32", "i8", "i16", "i32", "u8", "u16", "u32"] as const;
  return v.object({
    kind: v.picklist([...numbers, "bool", "enum", "entity", "string", "asset", "list"]),
    initial: v.unknown(),
    options: v.optional(list(name, 256)),
    item: v.optional(depth === 0 ? v.never() : wireField(depth - 1)),
  });
}

export const TYPE: WireSchema<WireType> = v.object({
  kind: v.picklist(["component", "resource", "event"]),
  id: name,
  name,
  fields: list(v.tuple([name, wireField(2)]), MAX_FIELDS),
  immutable: flag,
  disabling: flag,
  ignoredByClones: flag,
  requires: v.optional(values),
  propagate: v.optional(v.tuple([whole, v.boolean()])),
  link: v.optional(v.object({
    inverse: v.object({ id: name, name }),
    oneToOne: v.boolean(),
    linkedDespawn: v.boolean(),
    acyclic: v.boolean(),
  })),
});

export const TYPE_NAME = v.tuple([name, v.string()]);
export const ATTACHED_ROUTINES = list(v.nullable(routine), 1 + PHASES.length);
export const SETTING = v.tuple([name, name]);
export const STORE = v.tuple([name, v.nullable(v.string())]);
export const REQUEST = v.tuple([name, v.unknown()]);
export const OUTCOME = v.pipe(v.custom<[unknown[], unknown?]>((it) => Array.isArray(it) && Array.isArray(it[0])));
export const EVENT_OUTPUT = v.optional(v.tuple([v.nullable(cells), v.nullable(v.boolean())]));
export const CLONE_OUTPUT = v.optional(cells);
export const COROUTINE_OUTPUT = v.nullable(
  v.union([v.pipe(v.number(), v.finite(), v.minValue(1)), v.tuple([name, phase, v.nullable(entity)])]),
);

/** The schema of each command, by its `op`. */
export const COMMANDS = {
  spawn: v.object({ entity, values, owner: v.optional(entity) }),
  insert: v.object({ entity, values, ifNew: flag, quiet: flag, via: v.optional(whole), owner: v.optional(entity) }),
  remove: v.object({
    entity,
    types,
    mode: v.optional(v.picklist(["withRequires", "allBut"])),
    quiet: flag,
    via: v.optional(whole),
  }),
  despawn: v.object({ entity, quiet: flag, keepId: flag }),
  batch: v.object({
    entities: v.array(entity),
    command: v.looseObject({ op: v.picklist(["spawn", "insert", "remove", "despawn"]) }),
  }),
  insertResource: v.object({ values, ifNew: flag }),
  removeResource: v.object({ types }),
  relate: v.object({
    entity,
    via: whole,
    sources: v.array(entity),
    index: v.union([whole, v.picklist(["end", "replace"])]),
  }),
  despawnRelated: v.object({ entity, via: whole }),
  clone: v.object({
    entity,
    target: entity,
    mode: v.picklist(["clone", "copy", "move"]),
    allow: v.optional(types),
    deny: v.optional(types),
    linked: flag,
    observers: flag,
  }),
  trigger: v.object({ values, target: v.nullable(entity) }),
  send: v.object({ values }),
  observe: v.object({ entity, topic, watch: v.array(entity), routine }),
  addSystem: v.object({
    name,
    schedule: name,
    before: list(name, 32),
    after: list(name, 32),
    gates: list(v.tuple([v.picklist(["exists", "changed"]), whole]), 32),
    routine,
  }),
  runSchedule: v.object({ schedule: name }),
  registerSystem: v.object({ entity, routine }),
  runSystem: v.object({ entity, input: v.optional(v.unknown()) }),
  run: v.object({ routine }),
  startCoroutine: v.object({ entity, owner: v.nullable(entity), routine }),
  setErrorHandler: v.object({ routine }),
} as const;

/** A command as it arrives. */
export type WireCommand = {
  [Op in keyof typeof COMMANDS]: { op: Op } & v.InferOutput<(typeof COMMANDS)[Op]>;
}[keyof typeof COMMANDS];

/** The error for something that the SDK would never send. */
export function malformed(what: string): EcsError {
  return new EcsError("invalid", `Cannot use what the mod sent: ${what}`);
}

/** Returns the value if it matches the schema, and throws otherwise. `what` names it in the message. */
export function validateWire<T>(schema: WireSchema<T>, value: unknown, what: string): T {
  const result = v.safeParse(schema, value, { abortEarly: true });
  if (result.success) return result.output;
  const [issue] = result.issues;
  throw malformed(`${[what, v.getDotPath(issue)].filter(Boolean).join(", at ")}: ${issue.message.slice(0, 200)}`);
}

/** The deepest nesting allowed in a guest's JSON. Deeper data could overflow the stack of the code that receives it. */
const MAX_DEPTH = 64;

/** Parses a guest's JSON. */
export function parseGuestJson(text: string | undefined): unknown {
  let value: unknown;
  try {
    value = JSON.parse(text ?? "");
  } catch {
    throw malformed("it is not JSON");
  }
  if (text!.length > 2 * MAX_DEPTH && isDeeperThan(value, MAX_DEPTH)) {
    throw malformed(`it is nested past the limit of ${MAX_DEPTH} levels`);
  }
  return value;
}

function isDeeperThan(value: unknown, depth: number): boolean {
  if (typeof value !== "object" || value === null) return false;
  if (depth === 0) return true;
  for (const item of Array.isArray(value) ? value : Object.values(value)) {
    if (typeof item === "object" && isDeeperThan(item, depth - 1)) return true;
  }
  return false;
}
