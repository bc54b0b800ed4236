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
  /** Replaces a cursor's column and arrays when its view expires. Any use of it throws. */
  readonly expired: ChunkColumn & readonly NumberArray[];
}

/** Points to one row of one component. Its `view` is the object that user code gets. */
export class Cursor {
  declare column: ChunkColumn;
  declare arrays: readonly NumberArray[];
  declare changed: Float64Array | undefined;
  declare row: number;
  declare changeTick: number;
  declare readonly shape: ViewShape;
  /** The query and routine that it belongs to, for error messages. */
  declare readonly owner: string;
  declare readonly view: object;

  constructor(shape: ViewShape, owner: string) {
    this.owner = owner;
    this.column = this.arrays = shape.expired;
    this.changed = undefined;
    this.row = this.changeTick = 0;
    this.shape = shape;
    // The fields are the view's own properties, so that it can be spread, logged and compared like plain data.
    this.view = Object.defineProperty(Object.create(shape.prototype, shape.properties), "__cursor__", { value: this });
  }

  setColumn(column: ChunkColumn, changeTick: number): void {
    this.column = column;
    this.arrays = column.arrays as readonly NumberArray[];
    this.changed = column.changed;
    this.changeTick = changeTick;
  }

  expire(): void {
    this.column = this.arrays = this.shape.expired;
  }
}

/** The callback of `each` or `chunks`, without its types. */
export type RowCallback = (...items: unknown[]) => void;

/**
 * A range of rows for `each` to visit. `items` are the callback's arguments before the entity, and `moving` are the
 * cursors of the views among them, which must be moved to each row.
 */
export interface RowRange {
  readonly callback: RowCallback;
  readonly moving: readonly Cursor[];
  readonly items: readonly unknown[];
  readonly entities: Float64Array;
  readonly from: number;
  readonly to: number;
}

/** Creates a cursor for the term, or returns undefined for `has`, which gives no view. */
export function cursorFor(term: DataTerm, owner: string): Cursor | undefined {
  return term.term === "has" ? undefined : new Cursor(viewShapeOf(term), owner);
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
  const expired = new Proxy({}, {
    get(): never {
      throw new EcsError(
        "access",
        `Cannot use this ${schema.name} here: the loop or run that gave it has returned. ` +
          "Keep the entity, or a copy: { ...value }",
      );
    },
  }) as ViewShape["expired"];
  return { schema, writable, prototype, properties, expired };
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
      return cursor.arrays[index][cursor.row];
    };
  }
  if (kind === "string" || kind === "asset") {
    return function (): unknown {
      const cursor = this.__cursor__;
      return cursor.column.readCell(index, cursor.row);
    };
  }
  if (!array) {
    return function (): unknown {
      const cursor = this.__cursor__;
      return Object.freeze(cursor.column.readCell(index, cursor.row));
    };
  }
  if (kind === "bool") {
    return function (): boolean {
      const cursor = this.__cursor__;
      return cursor.arrays[index][cursor.row] !== 0;
    };
  }
  if (decode) {
    return function (): unknown {
      const cursor = this.__cursor__;
      return decode(cursor.arrays[index][cursor.row]);
    };
  }
  return function (): unknown {
    const cursor = this.__cursor__;
    return cursor.arrays[index][cursor.row];
  };
}

function setter(schema: Schema, index: number): (this: View, value: unknown) => void {
  const { array, encode, kind } = schema.fields[index];
  if (kind === "f64") {
    return function (value: unknown): void {
      if (typeof value !== "number" || value - value !== 0) throw wrongValueError(schema, index, value);
      const cursor = this.__cursor__;
      if (cursor.changed && cursor.arrays[index][cursor.row] !== value) cursor.changed[cursor.row] = cursor.changeTick;
      cursor.arrays[index][cursor.row] = value + 0;
    };
  }
  return function (value: unknown): void {
    const cell = encode(value);
    if (cell === undefined) throw wrongValueError(schema, index, value);
    const { column, row, arrays, changeTick } = this.__cursor__;
    if (array) {
      const values = arrays[index];
      if (values[row] === cell) return;
      values[row] = cell as number;
    } else {
      const old = column.readCell(index, row);
      if (old === cell || old === value) return;
      column.writeCell(index, row, cell);
    }
    if (column.changed) column.changed[row] = changeTick;
  };
}
