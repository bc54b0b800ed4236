/**
 * The kinds of field that a type can have (`field.f64`, `field.string` and so on), and how each is validated and
 * stored.
 */
import { type Entity, isEntity, type SystemId } from "../entity.ts";
import { describe, EcsError } from "../error.ts";

/** The most characters in a string field. */
const MAX_STRING_LENGTH = 16_384;
/** The most items in a list field. */
const MAX_LIST_LENGTH = 65_536;

/** The column of a field that is stored as numbers. */
export type NumberArray =
  | Float64Array
  | Float32Array
  | Int32Array
  | Int16Array
  | Int8Array
  | Uint32Array
  | Uint16Array
  | Uint8Array;

/**
 * The constructor of a {@link NumberArray}.
 * @internal
 */
export interface NumberArrayType {
  readonly BYTES_PER_ELEMENT: number;
  new (length: number): NumberArray;
  new (buffer: ArrayBufferLike, offset: number, length: number): NumberArray;
}

/**
 * A cell: one field's value in its stored form. A stored list is never changed once any code has read it.
 * @internal
 */
export type FieldCell = number | string | readonly unknown[];

type IntegerKind = "i8" | "i16" | "i32" | "u8" | "u16" | "u32";

/**
 * The kinds of value that a field can hold.
 * @internal
 */
export type FieldKind = IntegerKind | "f32" | "f64" | "bool" | "enum" | "entity" | "string" | "asset" | "list";

/**
 * The type of array that a `T` is stored in, unless its field names a narrower one.
 * @internal
 */
type DefaultColumn<T> = unknown extends T ? unknown
  : string extends T ? never
  : [T] extends [number | null] ? Float64Array
  : [T] extends [boolean | string] ? Uint8Array
  : never;

/** One field of a component, resource or event. It holds a `T`, and `chunks` gives it as an `A`. */
export interface Field<T = unknown, A = DefaultColumn<T>> {
  /** The name of the `field` function that made it. */
  readonly kind: FieldKind;
  /** The value when none is given. */
  readonly initial: T;
  /**
   * The typed array that stores it. Strings and lists have none, because they are stored in plain arrays.
   * @internal
   */
  readonly array?: NumberArrayType;
  /** The choices of an enum. */
  readonly options?: readonly string[];
  /** The field that describes a list's items. */
  readonly item?: Field;
  /**
   * Describes the valid values, for error messages. It completes the phrase "must be …".
   * @internal
   */
  readonly expected: string;
  /**
   * Converts a value to its stored form. It returns undefined if the field cannot hold the value.
   * @internal
   */
  encode(value: unknown): FieldCell | undefined;
  /**
   * Converts the stored form back to a value. It is absent where the two are the same.
   * @internal
   */
  decode?(cell: FieldCell): T;
  /**
   * Exists only for type inference, and is never set.
   * @internal
   */
  readonly column?: A;
}

function integer<A>(kind: IntegerKind, array: NumberArrayType, initial: number): Field<number, A> {
  const size = 2 ** (array.BYTES_PER_ELEMENT * 8);
  const min = kind[0] === "u" ? 0 : -size / 2;
  const max = min + size - 1;
  return {
    kind,
    initial,
    array,
    expected: `a whole number from ${min} to ${max}`,
    encode: (value) =>
      typeof value === "number" && value >= min && value <= max && value % 1 === 0 ? value + 0 : undefined,
  };
}

function text(kind: "string" | "asset", initial: string): Field<string, never> {
  return {
    kind,
    initial,
    expected: `a string of at most ${MAX_STRING_LENGTH} characters`,
    encode: (value) => typeof value === "string" && value.length <= MAX_STRING_LENGTH ? value : undefined,
  };
}

function reference<T extends Entity>(): Field<T | null, Float64Array> {
  return {
    kind: "entity",
    initial: null,
    array: Float64Array,
    expected: "an entity or null",
    encode: (value) => value === null ? 0 : isEntity(value) ? value : undefined,
    decode: (cell) => cell === 0 ? null : cell as T,
  };
}

function list<T>(
  item: Field<T, unknown>,
  initial: readonly NonNullable<T>[] = [],
): Field<readonly NonNullable<T>[], never> {
  if (typeof item?.encode !== "function" || item.item?.item) {
    throw new EcsError("invalid", "Cannot define a list: its items must be a field, and lists nest at most 2 deep");
  }
  return {
    kind: "list",
    initial,
    item,
    expected: `a list of at most ${MAX_LIST_LENGTH} items, each ${
      item.kind === "entity" ? "an entity" : item.expected
    }`,
    encode(value: unknown): FieldCell | undefined {
      if (!Array.isArray(value) || value.length > MAX_LIST_LENGTH) return undefined;
      const items: unknown[] = [];
      for (const each of value) {
        const cell = each === null ? undefined : item.encode(each);
        if (cell === undefined) return undefined;
        items.push(item.decode ? each : cell);
      }
      return Object.freeze(items);
    },
  };
}

/**
 * Declares the fields of a component, resource or event. Most of these functions take the field's default value.
 *
 * @example
 * ```ts
 * const Mine = defineComponent({
 *   id: "01MA9D78J5NF7B4SQ3HMF84A3T",
 *   name: "Mine",
 *   fields: { radius: field.f64(48), armed: field.bool(), owner: field.entity() },
 * });
 * commands.spawn(Mine({ owner }));
 * ```
 */
export const field: {
  /**
   * Any finite number. Prefer this unless you need a narrower column.
   *
   * @example
   * ```ts
   * const fields = { speed: field.f64(120) };
   * ```
   */
  f64(initial?: number): Field<number, Float64Array>;
  /** A finite number, rounded to single precision. */
  f32(initial?: number): Field<number, Float32Array>;
  /** A whole number from -128 to 127. */
  i8(initial?: number): Field<number, Int8Array>;
  /** A whole number from -32,768 to 32,767. */
  i16(initial?: number): Field<number, Int16Array>;
  /** A whole number from -2,147,483,648 to 2,147,483,647. */
  i32(initial?: number): Field<number, Int32Array>;
  /** A whole number from 0 to 255. */
  u8(initial?: number): Field<number, Uint8Array>;
  /** A whole number from 0 to 65,535. */
  u16(initial?: number): Field<number, Uint16Array>;
  /** A whole number from 0 to 4,294,967,295. */
  u32(initial?: number): Field<number, Uint32Array>;
  /** True or false. `chunks` gives it as 1 or 0. */
  bool(initial?: boolean): Field<boolean, Uint8Array>;
  /**
   * One of up to 256 strings. The default is the first, unless you pass another. `chunks` gives its index.
   *
   * @example
   * ```ts
   * const fields = { mood: field.enum(["calm", "hungry"], "hungry") };
   * ```
   */
  enum<const T extends string>(options: readonly T[], initial?: NoInfer<T>): Field<T, Uint8Array>;
  /**
   * An entity, or null. Cloning remaps it if the entity that it points to is cloned too. `chunks` gives null as 0.
   *
   * @example
   * ```ts
   * const fields = { prey: field.entity() };
   * ```
   */
  entity(): Field<Entity | null, Float64Array>;
  /**
   * The id of a one-shot system to call back, or null.
   *
   * @example
   * ```ts
   * const fields = { onCatch: field.system<Entity>() };
   * ```
   */
  system<In = void, Out = unknown>(): Field<SystemId<In, Out> | null, Float64Array>;
  /** A string of up to 16,384 characters. */
  string(initial?: string): Field<string, never>;
  /**
   * The path of a file. When mod `m` writes `"a.svg"`, it is stored as `"m:a.svg"`.
   *
   * @example
   * ```ts
   * const fields = { icon: field.asset("anchor.svg") };
   * ```
   */
  asset(initial?: string): Field<string, never>;
  /**
   * A read-only list of up to 65,536 items. Change it by assigning a new list.
   *
   * @example
   * ```ts
   * const fields = { alreadyHit: field.list(field.entity()) };
   * ```
   */
  list<T>(item: Field<T, unknown>, initial?: readonly NonNullable<T>[]): Field<readonly NonNullable<T>[], never>;
} = {
  f64: (initial: number = 0): Field<number, Float64Array> => ({
    kind: "f64",
    initial,
    array: Float64Array,
    expected: "a finite number",
    // Adding 0 turns -0 into 0, which keeps a value the same through JSON.
    encode: (value) => typeof value === "number" && value - value === 0 ? value + 0 : undefined,
  }),
  f32: (initial: number = 0): Field<number, Float32Array> => ({
    kind: "f32",
    initial,
    array: Float32Array,
    expected: "a finite number that fits in 32 bits",
    encode: (value) =>
      typeof value === "number" && Number.isFinite(Math.fround(value)) ? Math.fround(value) + 0 : undefined,
  }),
  i8: (initial: number = 0): Field<number, Int8Array> => integer("i8", Int8Array, initial),
  i16: (initial: number = 0): Field<number, Int16Array> => integer("i16", Int16Array, initial),
  i32: (initial: number = 0): Field<number, Int32Array> => integer("i32", Int32Array, initial),
  u8: (initial: number = 0): Field<number, Uint8Array> => integer("u8", Uint8Array, initial),
  u16: (initial: number = 0): Field<number, Uint16Array> => integer("u16", Uint16Array, initial),
  u32: (initial: number = 0): Field<number, Uint32Array> => integer("u32", Uint32Array, initial),
  bool: (initial: boolean = false): Field<boolean, Uint8Array> => ({
    kind: "bool",
    initial,
    array: Uint8Array,
    expected: "true or false",
    encode: (value) => value === true ? 1 : value === false ? 0 : undefined,
    decode: (cell) => cell !== 0,
  }),
  enum<const T extends string>(options: readonly T[], initial?: NoInfer<T>): Field<T, Uint8Array> {
    const isValid = Array.isArray(options) && options.length > 0 && options.length <= 256 &&
      options.every((option, i) => typeof option === "string" && options.indexOf(option) === i);
    if (!isValid) {
      throw new EcsError(
        "invalid",
        `Cannot define an enum: expected 1 to 256 distinct strings, got ${describe(options)}`,
      );
    }
    return {
      kind: "enum",
      initial: initial ?? options[0],
      array: Uint8Array,
      options,
      expected: `one of ${options.map((option) => `"${option}"`).join(", ")}`,
      encode(value: unknown): FieldCell | undefined {
        const index = options.indexOf(value as T);
        return index < 0 ? undefined : index;
      },
      decode: (cell) => options[cell as number],
    };
  },
  entity: (): Field<Entity | null, Float64Array> => reference(),
  system: <In = void, Out = unknown>(): Field<SystemId<In, Out> | null, Float64Array> => reference(),
  string: (initial: string = ""): Field<string, never> => text("string", initial),
  asset: (initial: string = ""): Field<string, never> => text("asset", initial),
  list,
};
