/**
 * Component views: the objects that a query gives out, whose getters and setters read and write one row of a table in
 * place. A `Cursor` holds the row that its view points to.
 */
import { EcsError } from "../error.ts";
import type { NumberArray } from "../schema/field.ts";
import { type Schema, unknownFieldError, wrongValueError } from "../schema/schema.ts";
import type { ChunkColumn } from "./ports.ts";
import type { DataTerm } from "./terms.ts";

/**
 * A view's reference to its cursor. No field may be named `__cursor__`. It is not a symbol, because both V8 and QuickJS
 * look up a string key faster.
 */
interface View {
  readonly __cursor__: Cursor;
}

/** The prototype and accessors that are shared by all views of one type with the same access. */
export interface ViewShape {
  readonly schema: Schema;
  readonly writable: boolean;
  readonly prototype: object;
  readonly properties: PropertyDescriptorMap;
}

/** The row that the views of one match point to. While they may not be used, it is an {@link expiredRow}. */
export interface RowPosition {
  row: number;
}

/** Points to one row of one component. Its `view` is the object that user code gets. */
export class Cursor {
  declare column: ChunkColumn;
  declare arrays: readonly NumberArray[];
  declare changed: ChunkColumn["changed"];
  declare changeTick: number;
  declare position: RowPosition;
  declare readonly shape: ViewShape;
  /** The query and routine that it belongs to, for error messages. */
  declare readonly owner: string;
  declare readonly view: object;

  /** Call `setColumn` before the view is given out. */
  constructor(term: DataTerm, position: RowPosition, owner: string) {
    const shape = this.shape = viewShapeOf(term);
    this.position = position;
    this.owner = owner;
    // The fields are the view's own properties, so that it can be spread, logged and compared like plain data.
    this.view = Object.defineProperty(Object.create(shape.prototype, shape.properties), "__cursor__", { value: this });
  }

  setColumn(column: ChunkColumn, changeTick: number): void {
    this.column = column;
    this.arrays = column.arrays as readonly NumberArray[];
    this.changed = column.changed;
    this.changeTick = changeTick;
  }

  /** Makes the view expire for good, even if the other views of its row are used again. */
  detach(expired: number): void {
    this.position = { row: expired };
  }
}

/** The callback of `each` or `chunks`, without its types. */
export type RowCallback = (...items: unknown[]) => void;

/**
 * Returns a stand-in for a row number that throws when it is used as an index, so that no accessor needs to check
 * whether its view has expired. `giver` names what gave out the views of these terms.
 */
export function expiredRow(terms: readonly DataTerm[], giver: string): number {
  return {
    [Symbol.toPrimitive](): never {
      const names = terms.filter(({ term }) => term !== "has").map(({ schema }) => schema.name).join(" or ");
      throw new EcsError(
        "access",
        `Cannot use this ${names} here: the ${giver} that gave it has returned. Keep the entity, or a copy: { ...value }`,
      );
    },
  } as unknown as number;
}

/** The shape is cached on the schema and not per world, so that optimised code stays valid in a new world. */
function viewShapeOf({ term, schema }: DataTerm): ViewShape {
  const shapes = schema.cache.viewShapes as Partial<Record<DataTerm["term"], ViewShape>>;
  return shapes[term] ??= createViewShape(schema, term === "write");
}

function createViewShape(schema: Schema, writable: boolean): ViewShape {
  const properties: PropertyDescriptorMap = {};
  schema.names.forEach((name, index) => {
    const set = writable ? setter(schema, index) : function (this: View): never {
      throw readOnlyError(schema, name, this.__cursor__.owner);
    };
    properties[name] = { enumerable: true, configurable: true, get: getter(schema, index), set };
  });
  const prototype = new Proxy({}, {
    set(_target, name): never {
      throw unknownFieldError(schema, String(name));
    },
  });
  return { schema, writable, prototype, properties };
}

/** The error for a write through `read(…)`. */
export function readOnlyError(schema: Schema, field: string, owner: string): EcsError {
  return new EcsError(
    "access",
    `Cannot write ${schema.name}.${field}: ${owner} has only read access. Declare write(${schema.name})`,
  );
}

function getter(schema: Schema, index: number): (this: View) => unknown {
  const { array, decode, kind } = schema.fields[index];
  // Each common kind has its own function, so that the JIT compiler sees only one type of array in it.
  if (kind === "f64") {
    return function (): number {
      const cursor = this.__cursor__;
      return cursor.arrays[index][cursor.position.row];
    };
  }
  if (kind === "string" || kind === "asset") {
    return function (): unknown {
      const cursor = this.__cursor__;
      return cursor.column.readCell(index, cursor.position.row);
    };
  }
  if (!array) {
    return function (): unknown {
      const cursor = this.__cursor__;
      return Object.freeze(cursor.column.readCell(index, cursor.position.row));
    };
  }
  if (kind === "bool") {
    return function (): boolean {
      const cursor = this.__cursor__;
      return cursor.arrays[index][cursor.position.row] !== 0;
    };
  }
  if (decode) {
    return function (): unknown {
      const cursor = this.__cursor__;
      return decode(cursor.arrays[index][cursor.position.row]);
    };
  }
  return function (): unknown {
    const cursor = this.__cursor__;
    return cursor.arrays[index][cursor.position.row];
  };
}

/** A setter marks the row as changed only if the value differs. */
function setter(schema: Schema, index: number): (this: View, value: unknown) => void {
  const { array, encode, kind } = schema.fields[index];
  if (kind === "f64") {
    // sdk/guest/bound_accessors.ts has a faster copy of this one, which must behave the same.
    return function (value: unknown): void {
      const { arrays, changed, changeTick, position: { row } } = this.__cursor__;
      if (value === arrays[index][row]) return;
      if (typeof value !== "number" || value - value !== 0) throw wrongValueError(schema, index, value);
      arrays[index][row] = value + 0;
      if (changed) changed[row] = changeTick;
    };
  }
  return function (value: unknown): void {
    const { column, arrays, changed, changeTick, position: { row } } = this.__cursor__;
    const old = array ? arrays[index][row] : column.readCell(index, row);
    const cell = encode(value);
    if (cell === undefined) throw wrongValueError(schema, index, value);
    if (old === cell || (!array && old === value)) return;
    if (array) arrays[index][row] = cell as number;
    else column.writeCell(index, row, cell);
    if (changed) changed[row] = changeTick;
  };
}
