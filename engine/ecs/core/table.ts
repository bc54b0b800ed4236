/**
 * A table, which stores the entities of one archetype (one set of components) as rows, with a column for each
 * component.
 */
import { type Entity, SLOT_MASK } from "../entity.ts";
import type { FieldCell } from "../schema/field.ts";
import type { Schema } from "../schema/schema.ts";
import type { Author } from "./author.ts";
import { type ColumnState, copyPrefix, RowArrays, TableColumn } from "./column.ts";
import type { TablePlans } from "./plan_cache.ts";
import { anyHasListeners, type TypeInfo } from "./type_registry.ts";

/** A new table's capacity. V8 keeps a typed array of up to 64 bytes on its own heap, where it is cheap to create. */
const MIN_CAPACITY = 8;

/** A copy of a table's rows. */
export interface TableState {
  readonly entities: Float64Array;
  readonly columns: readonly ColumnState[];
}

export class Table {
  readonly columns: readonly TableColumn[];
  /** The columns, indexed by `TypeInfo.index`. */
  readonly byType: (TableColumn | undefined)[] = [];
  entities: Float64Array = new Float64Array(0);
  count = 0;
  /** Increases whenever rows are added, removed or moved. */
  version = 0;
  /** Whether any of its components has listeners. */
  hasListeners: boolean;
  /** The arrays of all its columns. It is replaced when any of them is. */
  rowArrays: RowArrays = new RowArrays([]);
  /** The arrays that hold strings or lists. */
  #plainArrays: readonly FieldCell[][] = [];
  /** The cached plans for inserting components into, and removing them from, this table's entities. */
  plans: TablePlans | undefined;

  /** `key` is the sorted ids of `infos`. It gives tables an order that does not depend on when they were created. */
  constructor(
    readonly key: string,
    readonly infos: readonly TypeInfo[],
    readonly author: Author,
    readonly storage: { version: number },
  ) {
    this.columns = infos.map((info) => this.byType[info.index] = new TableColumn(info));
    this.hasListeners = anyHasListeners(infos);
    this.#reallocate(MIN_CAPACITY, this);
  }

  /** Whether it has a component that hides its entities from queries, such as `Disabled`. */
  get isHidden(): boolean {
    return this.infos.some(({ schema }) => schema.hidesEntity);
  }

  /** Its components that hide an entity from queries and that code can insert: `Disabled`, and other disabling ones. */
  get disablingTypes(): TypeInfo[] {
    return this.infos.filter(({ schema }) => schema.hidesEntity && !schema.managed);
  }

  /** Makes room for more rows. */
  reserve(more: number): void {
    const needed = this.count + more;
    if (needed > this.entities.length) this.#reallocate(Math.max(MIN_CAPACITY, needed, this.count * 2), this);
  }

  /** Adds rows that `reserve` has made room for. The caller must fill in their entities and data. */
  extend(more: number): void {
    this.count += more;
    this.#bumpVersion();
  }

  /** Adds a row whose data the caller must fill. */
  append(entity: Entity): number {
    if (this.count === this.entities.length) this.reserve(1);
    this.entities[this.count] = entity;
    this.#bumpVersion();
    return this.count++;
  }

  /** Removes a row by moving the last into its place, and returns the slot of the entity that was last. */
  swapRemove(row: number): number {
    const last = --this.count;
    if (row !== last) this.rowArrays.copyRow(row, this.rowArrays, last);
    if (this.#plainArrays.length > 0) this.#trim();
    this.#bumpVersion();
    return (this.entities[row] = this.entities[last]) & SLOT_MASK;
  }

  /** Starts to record a component's change ticks, if the table has that component. */
  track(info: TypeInfo): void {
    const column = this.byType[info.index];
    if (!column) return;
    column.track(this.entities.length, this.count, column);
    this.#listArrays();
  }

  clear(): void {
    this.count = 0;
    this.#bumpVersion();
    this.#trim();
  }

  save(): TableState {
    const { count } = this;
    const columns = this.columns.map(({ arrays, added, changed }) => ({
      // Freezing a list makes the world copy it before the next change, so the snapshot can share it.
      arrays: arrays.map((array) =>
        Array.isArray(array) ? array.map(Object.freeze) as FieldCell[] : array.slice(0, count)
      ),
      added: added?.slice(0, count),
      changed: changed?.slice(0, count),
    }));
    return { entities: this.entities.slice(0, count), columns };
  }

  /** Replaces the rows with those of a saved copy. With no copy, it empties the table. */
  load(state: TableState | undefined): void {
    if (!state && this.count === 0) return;
    this.count = state?.entities.length ?? 0;
    this.#reallocate(this.count, state ?? this);
  }

  /**
   * Converts a column from an older schema to its type's current one. A value that no longer fits takes the default.
   */
  migrate(info: TypeInfo, older: Schema): void {
    const column = this.byType[info.index];
    if (!column) return;
    const { names, fields, defaults } = info.schema;
    column.arrays = fields.map((field, index) => {
      const was = older.indices[names[index]] ?? -1;
      const cells = Array.from({ length: this.count }, (_, row) => {
        const cell = column.arrays[was]?.[row];
        return field.encode(older.fields[was]?.decode ? older.fields[was].decode(cell) : cell) ?? defaults[index];
      });
      return field.array ? Float64Array.from(cells as number[]) : cells;
    });
    this.#reallocate(this.entities.length, this);
  }

  #reallocate(capacity: number, source: TableState): void {
    this.entities = copyPrefix(new Float64Array(capacity), source.entities, this.count);
    this.columns.forEach((column, index) => column.reallocate(capacity, this.count, source.columns[index]));
    this.#listArrays();
    this.#bumpVersion();
  }

  #listArrays(): void {
    this.rowArrays = new RowArrays(this.columns);
    this.#plainArrays = this.rowArrays.others.filter((array) => Array.isArray(array));
  }

  #trim(): void {
    for (const array of this.#plainArrays) while (array.length > this.count) array.pop();
  }

  #bumpVersion(): void {
    this.version = ++this.storage.version;
  }
}
