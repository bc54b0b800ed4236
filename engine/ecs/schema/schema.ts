/**
 * Schemas, which describe a component, resource or event type as data, and the callable types and validated values that
 * are made from them.
 */
import { describe, EcsError } from "../error.ts";
import {
  type CellDecoder,
  compileDecoder,
  compileEncoder,
  USES_BEFORE_COMPILING,
  type ValueEncoder,
} from "./compiled_codecs.ts";
import type { Field, FieldCell } from "./field.ts";

/** The most fields in one type, so that a set of them fits in a bit mask. */
export const MAX_FIELDS = 32;

/**
 * The fields of a type, by name.
 * @internal
 */
export type Fields = Readonly<Record<string, Field>>;
/** The fields of a marker. */
export type NoFields = Record<never, never>;
/** The data that a type with these fields holds. */
export type Data<F extends Fields> = { -readonly [K in keyof F]: F[K]["initial"] };
/** Data to make a value from. What is left out takes its default. */
export type Init<F extends Fields> = { readonly [K in keyof F]?: F[K]["initial"] };

/**
 * Whether a type is a component, a resource or an event.
 * @internal
 */
export type Kind = "component" | "resource" | "event";

/** The five lifecycle phases of a component, by the names of their hooks. A phase is an index into this list. */
export const PHASES = ["onAdd", "onInsert", "onReplace", "onRemove", "onDespawn"] as const;

/** The description of a relationship, which the schemas of both of its components share. */
export interface RelationshipInfo {
  readonly source: Schema;
  readonly inverse: Schema;
  readonly oneToOne: boolean;
  readonly linkedDespawn: boolean;
  readonly acyclic: boolean;
}

/** Compiled code and counters that only make a schema faster to use. */
interface SchemaCache {
  encoder: ValueEncoder | undefined;
  encodings: number;
  decoder: CellDecoder | undefined;
  decodings: number;
  /** The `ViewShape` for each kind of access, made when it is first needed. */
  readonly viewShapes: object;
}

/** The description of a type, which is used to store its data, validate it, and send it into or out of a sandbox. */
export interface Schema<K extends Kind = Kind> {
  readonly kind: K;
  readonly id: string;
  readonly name: string;
  /** The names of the fields, in the order of `fields`. */
  readonly names: readonly string[];
  readonly fields: readonly Field[];
  readonly indices: Readonly<Record<string, number | undefined>>;
  readonly defaults: readonly FieldCell[];
  /** Text that is equal for two schemas exactly when they store the same data in the same way, and both or neither is disabling. */
  readonly signature: string;
  /** A hash of its id, from 0 to 255, for quick look-ups such as the type registry's cache. */
  readonly bucket: number;
  readonly cache: SchemaCache;
  /** The callable type that was made from it. */
  type?: AnyType<K>;
  immutable?: boolean;
  /** Only the world itself may insert it. */
  managed?: boolean;
  /** Queries skip an entity that has it, unless they name it. */
  hidesEntity?: boolean;
  requires?: () => readonly Value[];
  hooks?: object;
  clone?: "copy" | "ignore" | ((context: never) => unknown);
  link?: RelationshipInfo;
  propagate?: { readonly along: Schema; readonly auto: boolean };
}

/**
 * A component, resource or event with its data, ready to be given to the world. Call the type to make one.
 *
 * @example
 * ```ts
 * const position: Value<"component"> = Transform({ x: 100, y: 50 });
 * commands.spawn(position);
 * ```
 */
export class Value<K extends Kind = Kind> {
  /** @internal */
  declare readonly schema: Schema<K>;
  /** @internal */
  declare readonly cells: readonly FieldCell[];
  /**
   * A bit for each field that the caller set, so that a prefab can patch just those fields.
   * @internal
   */
  declare readonly given: number;

  /** @internal */
  constructor(schema: Schema<K>, cells: readonly FieldCell[], given: number = -1) {
    this.schema = schema;
    this.cells = cells;
    this.given = given;
  }
}

/**
 * Any type of one kind, whatever its fields.
 * @internal
 */
export interface AnyType<K extends Kind = Kind> {
  /** The ULID that is this type's identity. */
  readonly id: string;
  readonly name: string;
  /** @internal */
  readonly schema: Schema<K>;
}

/**
 * A component, resource or event type. Call it to make a value. `Mutable` says whether `write` accepts it.
 * @internal
 */
export interface Type<K extends Kind, F extends Fields, Mutable extends boolean = boolean> extends AnyType<K> {
  (init?: Init<F>): Value<K>;
  readonly fields: F;
  /** @internal */
  readonly mutable: Mutable;
}

/** The data that a type holds, as in `DataOf<typeof Health>`. */
export type DataOf<T extends { readonly fields: Fields }> = Data<T["fields"]>;

/**
 * What every definition has.
 * @internal
 */
export interface Definition<F extends Fields> {
  /** A ULID. Make one with `deno task mod ulid`. */
  readonly id: string;
  /** The name in messages. */
  readonly name: string;
  readonly fields?: F;
}

/** Validates a definition, and creates its schema. */
export function createSchema<K extends Kind>(
  kind: K,
  definition: Definition<Fields> & { readonly disabling?: boolean },
): Schema<K> {
  const { id, name, fields = {}, disabling = false } = definition;
  if (typeof name !== "string" || name === "" || name.length > 64) {
    throw new EcsError(
      "invalid",
      `Cannot define a ${kind}: its name must be 1 to 64 characters, got ${describe(name)}`,
    );
  }
  const invalid = (why: string): EcsError => new EcsError("invalid", `Cannot define ${kind} "${name}": ${why}`);
  if (typeof id !== "string" || !/^[0-7][0-9A-HJKMNP-TV-Z]{25}$/i.test(id)) {
    throw invalid(
      `its id ${describe(id)} is not a ULID (26 digits and letters, without I, L, O or U). ` +
        "Make one in the mod's folder: deno task mod ulid",
    );
  }
  if (typeof disabling !== "boolean") throw invalid(`disabling must be true or false, got ${describe(disabling)}`);
  const names = Object.keys(fields);
  if (names.length > MAX_FIELDS) throw invalid(`it has ${names.length} fields, and the limit is ${MAX_FIELDS}`);
  const indices: Record<string, number> = Object.create(null);
  const defaults = names.map((key, index) => {
    const field = fields[key];
    if (!/^[A-Za-z_$][\w$]{0,63}$/.test(key) || /^__\w+__$/.test(key)) throw invalid(`"${key}" cannot name a field`);
    if (typeof field?.encode !== "function") {
      throw invalid(`field "${key}" must be made with \`field\`, as in field.f64(0), but is ${describe(field)}`);
    }
    const cell = field.encode(field.initial);
    if (cell === undefined) {
      throw invalid(`the default of field "${key}" must be ${field.expected}, got ${describe(field.initial)}`);
    }
    indices[key] = index;
    return cell;
  });
  const ulid = id.toUpperCase();
  // Every member is set from the start, so that all schemas share one hidden class in the JavaScript engine.
  return {
    kind,
    id: ulid,
    name,
    names,
    fields: Object.values(fields),
    indices,
    defaults,
    signature: signatureOf(kind, name, fields) + (disabling ? " (disabling)" : ""),
    bucket: (ulid.charCodeAt(23) * 961 + ulid.charCodeAt(24) * 31 + ulid.charCodeAt(25)) & 255,
    cache: { encoder: undefined, encodings: 0, decoder: undefined, decodings: 0, viewShapes: {} },
    type: undefined,
    immutable: false,
    managed: false,
    hidesEntity: disabling,
    requires: undefined,
    hooks: undefined,
    clone: undefined,
    link: undefined,
    propagate: undefined,
  };
}

/** The callable type for a schema. */
export function createType<K extends Kind, F extends Fields, M extends boolean>(schema: Schema<K>): Type<K, F, M> {
  const defaultValue = createValue(schema, undefined);
  // The computed key names the function. Redefining its `name` afterwards would make its members slow to read.
  const named = {
    [schema.name]: (init?: Init<F>): Value<K> => init === undefined ? defaultValue : createValue(schema, init),
  };
  return schema.type = Object.assign(named[schema.name], {
    id: schema.id,
    schema,
    fields: Object.fromEntries(schema.names.map((name, index) => [name, schema.fields[index]])) as F,
    mutable: !schema.immutable as M,
  });
}

/** Checks data against a schema, and fills in the defaults. */
export function createValue<K extends Kind>(schema: Schema<K>, init: unknown): Value<K> {
  const { encoder } = schema.cache;
  return (encoder && typeof init === "object" && init !== null && encoder(init) as Value<K>) || encode(schema, init);
}

function encode<K extends Kind>(schema: Schema<K>, init: unknown): Value<K> {
  if (init === undefined) return new Value(schema, schema.defaults, 0);
  if (typeof init !== "object" || init === null) {
    throw new EcsError("invalid", `Cannot make ${schema.name}: expected an object of fields, got ${describe(init)}`);
  }
  const { indices, fields, cache } = schema;
  if (++cache.encodings === USES_BEFORE_COMPILING) cache.encoder = compileEncoder(schema, Value);
  const cells = schema.defaults.slice();
  let given = 0;
  for (const name in init) {
    const index = indices[name];
    if (index === undefined) throw unknownFieldError(schema, name);
    const value = (init as Record<string, unknown>)[name];
    if (value === undefined) continue;
    const cell = fields[index].encode(value);
    if (cell === undefined) throw wrongValueError(schema, index, value);
    cells[index] = cell;
    given |= 1 << index;
  }
  return new Value(schema, cells, given);
}

/** Converts stored cells to a plain object. */
export function decodeCells(schema: Schema, cells: readonly FieldCell[]): Record<string, unknown> {
  const { cache } = schema;
  if (cache.decoder) return cache.decoder(cells);
  if (++cache.decodings === USES_BEFORE_COMPILING) cache.decoder = compileDecoder(schema);
  const { names, fields } = schema;
  const data: Record<string, unknown> = {};
  for (let index = 0; index < names.length; index++) {
    const field = fields[index];
    const cell = cells[index];
    data[names[index]] = field.decode ? field.decode(cell) : field.item ? Object.freeze(cell) : cell;
  }
  return data;
}

/** Returns a type's schema, or throws if the argument is not a type of `kind` or `otherKind`. */
export function schemaOf(action: string, type: unknown, kind: Kind, otherKind?: Kind): Schema {
  const schema = typeof type === "function" ? (type as Partial<AnyType>).schema : undefined;
  if (schema && (schema.kind === kind || schema.kind === otherKind)) return schema;
  const actual = type instanceof Value
    ? `a value of ${type.schema.name}. Pass ${type.schema.name} without calling it`
    : schema
    ? `the ${schema.kind} ${schema.name}`
    : describe(type);
  throw new EcsError("invalid", `Cannot ${action}: expected a type of ${kind}, got ${actual}`);
}

/** Returns the argument, or throws if it is not a value of this kind of type. */
export function checkValue<K extends Kind>(action: string, value: unknown, kind: K): Value<K> {
  if (value instanceof Value && value.schema.kind === kind) return value;
  const name = (value as Partial<AnyType> | null | undefined)?.schema?.name;
  const actual = value instanceof Value
    ? `the ${value.schema.kind} ${name}`
    : name
    ? `the type ${name}. Call it to make a value: ${name}()`
    : describe(value);
  throw new EcsError("invalid", `Cannot ${action}: expected a value of ${kind}, got ${actual}`);
}

/** The error for a field that the type does not have. */
export function unknownFieldError(schema: Schema, name: string): EcsError {
  const known = schema.names.length > 0 ? `Its fields are ${schema.names.join(", ")}` : "It has no fields";
  return new EcsError("invalid", `Cannot set ${schema.name}.${name}: there is no such field. ${known}`);
}

/** The error for a value that a field cannot hold. */
export function wrongValueError(schema: Schema, index: number, value: unknown): EcsError {
  const { expected } = schema.fields[index];
  return new EcsError(
    "invalid",
    `Cannot set ${schema.name}.${schema.names[index]}: it must be ${expected}, got ${describe(value)}`,
  );
}

function signatureOf(kind: Kind, name: string, fields: Fields): string {
  const format = (field: Field): string =>
    field.item ? `list<${format(field.item)}>` : field.options ? `enum<${field.options.join("|")}>` : field.kind;
  return `${kind} ${name} { ${Object.keys(fields).map((key) => `${key}: ${format(fields[key])}`).join(", ")} }`;
}
