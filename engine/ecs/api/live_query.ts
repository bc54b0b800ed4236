import { checkEntity, type Entity, isEntity, notAlive } from "../entity.ts";
import { describe, EcsError } from "../error.ts";
import type { NumberArray } from "../schema/field.ts";
import type { Backend, Chunk, Column, QuerySource } from "./ports.ts";
import type { QuerySpec } from "./terms.ts";
import { Cursor, viewShapeOf, writeThroughRead } from "./view.ts";

type Row = unknown[];
type Callback = (...items: unknown[]) => void;

/** Says whether a routine is running, and collects the cursors that must expire when it returns. */
export interface Lease {
  readonly label: string;
  running: boolean;
  readonly cursors: Cursor[];
}

/** The error for using a part of a context too late. */
export function usedTooLate(what: string, { label }: Lease): EcsError {
  return new EcsError(
    "access",
    `Cannot use ${what}: ${label} has returned. Use the context of the code that is running`,
  );
}

/** The implementation of `Query`, without its types. */
export class LiveQuery {
  readonly #spec: QuerySpec;
  readonly #source: QuerySource;
  readonly #backend: Backend;
  readonly #lease: Lease;
  readonly #name: string;
  /** Names the query and its routine in messages. */
  readonly #owner: string;
  /** Sets of cursors that no `each` is using. A nested loop takes another set. */
  readonly #spare: (Cursor | undefined)[][] = [];
  /** The number of data terms, if every row has them all, and otherwise 0. */
  readonly #plainSize: number;
  #guarded: boolean;
  /** How many calls of `each` are under way. */
  #loops = 0;
  /** The cursor of the last view that was given out for the rest of a run. */
  #lent: Cursor | undefined;

  constructor(name: string, spec: QuerySpec, source: QuerySource, backend: Backend, lease: Lease) {
    this.#name = name;
    this.#owner = `${name} of ${lease.label}`;
    this.#spec = spec;
    this.#source = source;
    this.#backend = backend;
    this.#lease = lease;
    this.#guarded = source.guardsReads;
    this.#plainSize = spec.data.some(({ optional }) => optional) ? 0 : spec.data.length;
  }

  each(callback: Callback): void {
    const source = this.#open();
    const chunks = source.chunks();
    if (chunks.length === 0) return;
    const cursors = this.#spare.pop() ?? this.#spec.data.map((_, term) => this.#cursor(term));
    this.#loops++;
    try {
      for (let at = 0; at < chunks.length; at++) {
        const { count, columns, spans, entities } = chunks[at];
        if (count === 0) continue;
        const moving: Cursor[] = [];
        const items: unknown[] = [];
        for (let term = 0; term < cursors.length; term++) {
          const cursor = cursors[term];
          const column = columns[term];
          if (cursor && column) {
            cursor.aim(column, source.changeTick);
            moving.push(cursor);
          }
          items.push(cursor ? column && cursor.view : column !== undefined);
        }
        for (let i = 0; i < (spans ? spans.length : 2); i += 2) {
          let from = spans ? spans[i] : 0;
          const to = spans ? spans[i + 1] : count;
          if (source.visit && this.#isSoleViewer()) {
            from = source.visit({ callback, moving, items, entities, from, to });
          }
          visit(callback, moving, items, entities, from, to);
        }
      }
    } finally {
      for (let term = 0; term < cursors.length; term++) cursors[term]?.expire();
      this.#spare.push(cursors);
      this.#loops--;
    }
  }

  chunks(callback: Callback): void {
    const source = this.#open();
    const chunks = source.chunks(true);
    const size = this.#guarded ? this.#plainSize : 0;
    for (let at = 0; at < chunks.length; at++) {
      const chunk = chunks[at];
      const { count, spans, columns, entities } = chunk;
      // The commonest shapes are spelt out, so that a small table costs no more than a call.
      if (size === 0 || spans) this.#visitSpans(callback, chunk);
      else if (size === 1 && !columns[0]!.changed) callback(count, columns[0]!.named, entities);
      else if (size === 2 && !columns[0]!.changed && !columns[1]!.changed) {
        callback(count, columns[0]!.named, columns[1]!.named, entities);
      } else this.#visitChunk(callback, chunk, 0, count);
    }
  }

  count(): number {
    return this.#open().count();
  }

  contains(entity: Entity | null): boolean {
    const source = this.#open();
    return isEntity(entity) && source.locate(entity) >= 0;
  }

  get(entity: Entity): Row {
    const row = this.tryGet(entity);
    if (row) return row;
    const action = `get a row of ${this.#name}`;
    const status = this.#backend.status(checkEntity(action, entity));
    if (status !== "alive") throw notAlive(action, entity, status);
    throw new EcsError("mismatch", `Cannot ${action}: entity ${entity} does not match it. Use tryGet if it may not`);
  }

  tryGet(entity: Entity | null): Row | undefined {
    const source = this.#open();
    const row = isEntity(entity) ? source.locate(entity) : -1;
    return row < 0 ? undefined : this.#row(source.located!, row);
  }

  getMany(entities: readonly Entity[]): Row[] {
    if (this.#spec.data.some(({ term }) => term === "write") && new Set(entities).size < entities.length) {
      const twice = entities.find((entity, index) => entities.indexOf(entity) !== index);
      throw new EcsError("access", `Cannot get rows of ${this.#name} for writing: entity ${twice} is listed twice`);
    }
    return entities.map((entity) => this.get(entity));
  }

  among(entities: Iterable<Entity>): Row[] {
    return Array.from(entities, (entity) => this.tryGet(entity)).filter((row) => row !== undefined);
  }

  single(): Row {
    const count = this.count();
    if (count === 1) return this.rows()[0];
    const state = count === 0 ? "no entity matches" : `${count} entities match`;
    throw new EcsError(count === 0 ? "missing" : "several", `Cannot get the single row of ${this.#name}: ${state}`);
  }

  combinations(size: number): Iterable<Row[]> {
    if (!Number.isInteger(size) || size < 1) {
      throw new EcsError("invalid", `Cannot list combinations: the size must be 1 or more, got ${describe(size)}`);
    }
    return combine(this.rows(), size);
  }

  sorted(compare: (a: Row, b: Row) => number): Row[] {
    return this.rows().sort(compare);
  }

  sortedBy(key: (...row: Row) => number | string): Row[] {
    const keyed = this.rows().map((row) => ({ row, key: key(...row) }));
    return keyed.sort((a, b) => a.key < b.key ? -1 : a.key > b.key ? 1 : 0).map(({ row }) => row);
  }

  [Symbol.iterator](): Iterator<Row> {
    return this.rows()[Symbol.iterator]();
  }

  /** Every match, with views that last until the run returns. */
  rows(): Row[] {
    const rows: Row[] = [];
    for (const chunk of this.#open().chunks()) {
      const spans = chunk.spans ?? [0, chunk.count];
      for (let i = 0; i < spans.length; i += 2) {
        for (let row = spans[i]; row < spans[i + 1]; row++) rows.push(this.#row(chunk, row));
      }
    }
    return rows;
  }

  #open(): QuerySource {
    if (!this.#lease.running) throw usedTooLate(this.#name, this.#lease);
    return this.#source;
  }

  #isSoleViewer(): boolean {
    return this.#loops === 1 && (!this.#lent || this.#lent.column === this.#lent.shape.expired);
  }

  #cursor(index: number): Cursor | undefined {
    const term = this.#spec.data[index];
    if (term.term === "has") return undefined;
    return new Cursor(viewShapeOf(term), this.#owner);
  }

  #row({ columns, entities }: Chunk, row: number): Row {
    const items: Row = [];
    for (let term = 0; term < columns.length; term++) {
      const column = columns[term];
      const cursor = column && this.#cursor(term);
      if (cursor) {
        cursor.aim(column, this.#source.changeTick);
        cursor.row = row;
        this.#lease.cursors.push(this.#lent = cursor);
      }
      items.push(this.#spec.data[term].term === "has" ? column !== undefined : cursor?.view);
    }
    items.push(entities[row]);
    return items;
  }

  #visitSpans(callback: Callback, chunk: Chunk): void {
    const spans = chunk.spans ?? [0, chunk.count];
    for (let i = 0; i < spans.length; i += 2) this.#visitChunk(callback, chunk, spans[i], spans[i + 1]);
  }

  #visitChunk(callback: Callback, { columns, entities }: Chunk, from: number, to: number): void {
    const { data } = this.#spec;
    const items: unknown[] = [to - from];
    for (let index = 0; index < data.length; index++) {
      const { term } = data[index];
      const column = columns[index];
      if (term === "write") column?.changed?.fill(this.#source.changeTick, from, to);
      items.push(term === "has" ? column !== undefined : column && arraysFrom(column, from));
    }
    items.push(from === 0 ? entities : entities.subarray(from));
    if (this.#guarded) return callback(...items);
    // A typed array cannot be made read-only, and checking every call would halve the speed. So the first is checked.
    const copies = data.map(({ term }, index) =>
      Object.entries(term === "read" && columns[index]?.named || {}).map(([name, array]) =>
        [name, array, array.slice(from, to)] as const
      )
    );
    callback(...items);
    copies.forEach((fields, index) => {
      for (const [name, array, copy] of fields) {
        if (sameNumbers(array, from, copy)) continue;
        array.set(copy, from);
        throw writeThroughRead(data[index].schema, name, this.#owner);
      }
    });
    this.#guarded = true;
  }
}

function sameNumbers(array: NumberArray, from: number, copy: NumberArray): boolean {
  for (let i = 0; i < copy.length; i++) if (!Object.is(array[from + i], copy[i])) return false;
  return true;
}

function arraysFrom({ named }: Column, from: number): Column["named"] {
  if (from === 0) return named;
  return Object.fromEntries(Object.entries(named).map(([name, array]) => [name, array.subarray(from)]));
}

/** The loop of `each`. The commonest shapes are spelt out, because an interpreter pays dearly for a spread. */
function visit(
  callback: Callback,
  moving: Cursor[],
  items: Row,
  entities: Float64Array,
  from: number,
  to: number,
): void {
  const size = items.length;
  const a = moving[0], b = moving[1], c = moving[2];
  const first = items[0], second = items[1], third = items[2];
  if (moving.length === size && size === 1) {
    for (let row = from; row < to; row++) callback(first, entities[a.row = row]);
  } else if (moving.length === size && size === 2) {
    for (let row = from; row < to; row++) callback(first, second, entities[a.row = b.row = row]);
  } else if (moving.length === size && size === 3) {
    for (let row = from; row < to; row++) callback(first, second, third, entities[a.row = b.row = c.row = row]);
  } else {
    const args = items.slice();
    for (let row = from; row < to; row++) {
      for (let i = 0; i < moving.length; i++) moving[i].row = row;
      args[size] = entities[row];
      callback.apply(undefined, args);
    }
  }
}

function* combine(rows: readonly Row[], size: number): Generator<Row[]> {
  if (size > rows.length) return;
  const picks = Array.from({ length: size }, (_, index) => index);
  while (true) {
    yield picks.map((pick) => rows[pick]);
    let at = size - 1;
    while (at >= 0 && picks[at] === rows.length - size + at) at--;
    if (at < 0) return;
    picks[at]++;
    for (let next = at + 1; next < size; next++) picks[next] = picks[next - 1] + 1;
  }
}
