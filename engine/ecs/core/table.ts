import { type Entity, SLOT_MASK } from "../entity.ts";
import type { FieldCell } from "../schema/field.ts";
import type { Schema } from "../schema/schema.ts";
import type { Author } from "./author.ts";
import { type ColumnState, copyPrefix, RowArrays, TableColumn } from "./column.ts";
import type { TablePlans } from "./plan_cache.ts";
import { anyHasListeners, type TypeInfo } from "./type_registry.ts";

/** V8 keeps a typed array of up to 64 bytes on its own heap, where it is cheap to make. */
const MIN_CAPACITY = 8;

/** A copy of a table's rows. */
export interface TableState {
  readonly entities: Float64Array;
  readonly columns: readonly ColumnState[];
}

/** The entities of one archetype, which is one set of components. */
export class Table {
  readonly columns: readonly TableColumn[];
  /** By `TypeInfo.index`. */
  readonly byType: (TableColumn | undefined)[] = [];
  entities: Float64Array = new Float64Array(0);
  count = 0;
  /** Grows whenever rows come, go or move. */
  version = 0;
  /** Whether any of its types is. */
  hasListeners: boolean;
  /** The arrays of all its columns. It is replaced when any of them is. */
  rowArrays: RowArrays = new RowArrays([]);
  /** Those that hold strings or lists. */
  #plainArrays: readonly FieldCell[][] = [];
  /** What inserting and removing lists of components leads to. */
  plans: TablePlans | undefined;

  /** `key` is the sorted ids of `infos`, and orders tables in a way that does not depend on history. */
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

  /** Makes room for more rows. */
  reserve(more: number): void {
    const needed = this.count + more;
    if (needed > this.entities.length) this.#reallocate(Math.max(MIN_CAPACITY, needed, this.count * 2), this);
  }

  /** Takes in rows that there is room for, and whose entities and data the caller fills. */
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

  /** Starts to mark the changes to a component, if it has it. */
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

  /** Takes the rows of a copy, or empties. */
  load(state: TableState | undefined): void {
    if (!state && this.count === 0) return;
    this.count = state?.entities.length ?? 0;
    this.#reallocate(this.count, state ?? this);
  }

  /** Brings a column from an older schema to its type's present one. A value that no longer fits takes the default. */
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
