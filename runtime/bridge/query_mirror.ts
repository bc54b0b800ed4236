import type { Cell, NumberArray, QueryState, TableChunk, TypeInfo } from "../../engine/ecs/internal.ts";
import type { Entity } from "../../engine/ecs/mod.ts";
import { type Layout, layOut, rowBytes } from "../../sdk/guest/layout.ts";
import { POSITIONS, type WireChunk } from "../../sdk/guest/protocol.ts";
import type { Sandbox, SharedBuffer } from "../sandbox/mod.ts";
import type { Decoder } from "./decoder.ts";
import { commitWrites, copyRange, type Stretch, verifyUntouched, verifyWrites } from "./stretch.ts";
import { malformed } from "./wire_shapes.ts";

/** The buffer for all the rows that have the same optional components. */
interface Slot extends Layout {
  readonly buffer: SharedBuffer;
  readonly delivered: boolean;
}

/** Where one table's rows go, and what is there now. */
interface Part {
  readonly chunk: TableChunk;
  offset: number;
  /** The versions of the table and its columns that the buffer holds a whole copy of, or -1. */
  version: number;
  /** The rows that this run has fetched singly. */
  readonly rows: Set<number>;
}

/** What a mirror must keep beside a copy of the guest's heap. */
export interface MirrorState {
  readonly slots: ReadonlyMap<number, Slot>;
  readonly shape: string;
}

/** What a mirror needs of its mod. */
export interface MirrorOwner {
  readonly box: Sandbox;
  readonly decoder: Decoder;
  charge(fuel: number): void;
}

/**
 * The host's half of a query in the sandbox. Rows are copied in when the guest first wants them, and a copy that is
 * still good is not made again within a tick. What the guest wrote is found by comparing.
 */
export class QueryMirror {
  readonly #query: QueryState;
  readonly #owner: MirrorOwner;
  #slots = new Map<number, Slot>();
  /** The chunks as the guest last heard of them. */
  #shape = "[]";
  readonly #known = new Map<TableChunk, Part>();
  #tick = -1;
  /** This run's parts, once the guest has wanted any row. */
  #parts: Part[] | undefined;
  #pulled = false;
  /** The parts whose read-only arrays the guest could have written to. */
  #fresh: Part[] = [];
  #exposed = false;
  readonly #staged = new Map<string, [chunk: TableChunk, term: number, field: number, row: number, cell: Cell]>();

  constructor(query: QueryState, owner: MirrorOwner) {
    this.#query = query;
    this.#owner = owner;
  }

  begin(tick: number): void {
    // Copies last for one tick, so that what a mod is charged does not depend on whether the world was restored.
    if (tick !== this.#tick) this.discard();
    this.#tick = tick;
    this.#parts = undefined;
    this.#pulled = this.#exposed = false;
    if (this.#staged.size > 0) this.#staged.clear();
  }

  count(): number {
    this.#owner.charge(this.#query.occupied().reduce((sum, { test, count }) => sum + 2 + (test ? count : 0), 0));
    return this.#query.count();
  }

  pull(exposed: boolean): string | undefined {
    this.#exposed ||= exposed;
    if (this.#pulled) return undefined;
    const parts = this.#plan();
    this.#pulled = true;
    this.#query.filtered();
    const chunks: WireChunk[] = [];
    for (const part of parts) {
      const { chunk: { presence, count, spans }, offset } = part;
      if (offset === 0) chunks.push([presence, 0, !this.#slots.get(presence)!.delivered, null]);
      const wire = chunks.at(-1)!;
      if (spans) wire[3] ??= offset > 0 ? [0, offset] : [];
      if (wire[3]) { for (const edge of spans ?? [0, count]) wire[3].push(offset + edge); }
      wire[1] += count;
      if (spans) this.#owner.charge(count);
      if (spans?.length !== 0) this.#copyWhole(part);
    }
    const shape = chunks.length === 0 ? "[]" : JSON.stringify(chunks);
    return shape === this.#shape ? undefined : this.#shape = shape;
  }

  locate(entity: Entity): number {
    const row = this.#query.find(entity);
    if (row < 0) return -1;
    const chunk = this.#query.located!;
    this.#plan();
    const part = this.#known.get(chunk)!;
    if (!this.#pulled && !part.rows.has(row)) {
      this.#copy(part, row, row + 1);
      part.rows.add(row);
    }
    const position = chunk.presence * POSITIONS + part.offset + row;
    return this.#slots.get(chunk.presence)!.delivered ? position : -2 - position;
  }

  buffer(presence: number): SharedBuffer {
    const slot = this.#slots.get(presence);
    if (!slot) throw malformed("there is no such buffer");
    this.#slots.set(presence, { ...slot, delivered: true });
    return slot.buffer;
  }

  readCell(term: number, field: number, position: number): Cell {
    const [chunk, row] = this.#rowAt(term, field, position);
    return this.#staged.get(`${term} ${field} ${position}`)?.[4] ?? chunk.columns[term]!.readCell(field, row);
  }

  writeCell(term: number, field: number, position: number, raw: unknown): void {
    const [chunk, row] = this.#rowAt(term, field, position);
    if (!this.#query.written.includes(term)) throw malformed("it wrote through read access");
    const cell = this.#owner.decoder.cell(this.#query.infos[term].schema, field, raw);
    this.#staged.set(`${term} ${field} ${position}`, [chunk, term, field, row, cell]);
  }

  /** Lays what this run has written over an entity's cells, so that a read by other means agrees with the query. */
  overlay(entity: Entity, info: TypeInfo, cells: Cell[]): void {
    const term = this.#query.infos.indexOf(info);
    const row = this.#parts && this.#query.written.includes(term) ? this.#query.find(entity) : -1;
    if (row < 0) return;
    const { chunk, offset, rows } = this.#known.get(this.#query.located!)!;
    if (!this.#pulled && !rows.has(row)) return;
    this.#slots.get(chunk.presence)!.arrays[term]!.forEach((array, field) => {
      cells[field] = array
        ? array[offset + row]
        : this.readCell(term, field, chunk.presence * POSITIONS + offset + row);
    });
  }

  /** Refuses what the guest wrote, unless all of it is sound. `owner` names the routine. */
  verify(owner: string): void {
    const { spec: { data }, written } = this.#query;
    this.#eachStretch(this.#parts, written, (stretch) => verifyWrites(stretch, this.#owner.decoder));
    if (!this.#exposed) return;
    const read = data.flatMap(({ term }, index) => term === "read" ? [index] : []);
    this.#eachStretch(this.#fresh, read, (stretch) => verifyUntouched(stretch, owner));
  }

  /** Takes what the guest wrote. */
  commit(): void {
    const { written, changeTick } = this.#query;
    if (!this.#parts || written.length === 0) return;
    const current = this.#parts.filter((part) => part.version === versionOf(part.chunk));
    this.#eachStretch(this.#parts, written, (stretch) => commitWrites(stretch, changeTick));
    for (const [chunk, term, field, row, cell] of this.#staged.values()) {
      chunk.columns[term]!.info.onWrite?.(chunk.entities[row] as Entity, field, cell);
      chunk.columns[term]!.writeCell(field, row, cell);
      chunk.columns[term]!.touch(row, changeTick);
    }
    for (const part of current) part.version = versionOf(part.chunk);
  }

  /** Forgets every copy, as the guest may have written to them. */
  discard(): void {
    for (const part of this.#known.values()) part.version = -1;
  }

  save(): MirrorState {
    return { slots: new Map(this.#slots), shape: this.#shape };
  }

  load({ slots, shape }: MirrorState): void {
    this.#slots = new Map(slots);
    this.#shape = shape;
    this.discard();
  }

  /** The buffers that it holds in the guest's heap. */
  buffers(): SharedBuffer[] {
    return Array.from(this.#slots.values(), ({ buffer }) => buffer);
  }

  /** Gives each table its place. A row has the same place whether it is fetched singly or with all the others. */
  #plan(): Part[] {
    if (this.#parts) return this.#parts;
    const chunks = this.#query.occupied();
    this.#owner.charge(8 * chunks.length);
    this.#fresh = [];
    let offset = 0;
    const parts = chunks.map((chunk, index) => {
      let part = this.#known.get(chunk);
      if (!part) this.#known.set(chunk, part = { chunk, offset, version: -1, rows: new Set() });
      if (part.offset !== offset) part.version = -1;
      part.offset = offset;
      if (part.rows.size > 0) part.rows.clear();
      offset += chunk.count;
      if (chunks[index + 1]?.presence !== chunk.presence) {
        this.#reserve(chunk.presence, offset);
        offset = 0;
      }
      return part;
    });
    return this.#parts = parts;
  }

  #reserve(presence: number, count: number): void {
    const old = this.#slots.get(presence);
    if (old && old.entities.length >= count) return;
    const { box } = this.#owner;
    const { data } = this.#query.spec;
    const capacity = Math.ceil(count * 1.5 / 8) * 8;
    if (old) box.release(old.buffer);
    const buffer = box.share(capacity * rowBytes(data, presence));
    this.#owner.charge(200 + (buffer.length >> 5));
    const layout = layOut(data, presence, capacity, box.bytes(buffer).buffer, buffer.pointer);
    this.#slots.set(presence, { ...layout, buffer, delivered: false });
    // The guest drops its old chunk when it fetches the new buffer, so it must hear of the chunks again.
    this.#shape = "";
    this.discard();
  }

  /** Copies around the rows that were fetched singly, since the guest may have written to those. */
  #copyWhole(part: Part): void {
    const version = versionOf(part.chunk);
    if (part.version === version) return;
    let from = 0;
    for (const row of [...part.rows, part.chunk.count].sort((a, b) => a - b)) {
      if (row > from) this.#copy(part, from, row);
      from = row + 1;
    }
    part.version = version;
    this.#fresh.push(part);
  }

  #copy({ chunk, offset }: Part, from: number, to: number): void {
    const { entities, arrays } = this.#slots.get(chunk.presence)!;
    copyRange(chunk.entities, entities, offset, from, to);
    let copied = 1;
    arrays.forEach((fields, term) =>
      fields?.forEach((array, field) => {
        if (array) copyRange(chunk.columns[term]!.arrays[field] as NumberArray, array, offset, from, to), copied++;
      })
    );
    this.#owner.charge(copied * (4 + ((to - from) >> 3)));
  }

  /** Calls back for each field of the terms, and each run of rows that the guest was given. */
  #eachStretch(parts: readonly Part[] | undefined, terms: readonly number[], visit: (stretch: Stretch) => void): void {
    if (!parts || terms.length === 0) return;
    let compared = 0;
    for (const part of parts) {
      const { chunk, offset } = part;
      const ranges = this.#pulled ? chunk.spans ?? [0, chunk.count] : [...part.rows].flatMap((row) => [row, row + 1]);
      const { arrays } = this.#slots.get(chunk.presence)!;
      for (const term of terms) {
        arrays[term]?.forEach((copy, field) => {
          for (let i = 0; copy && i < ranges.length; i += 2) {
            const [from, to] = [ranges[i], ranges[i + 1]];
            compared += to - from;
            visit({ column: chunk.columns[term]!, field, entities: chunk.entities, copy, offset, from, to });
          }
        });
      }
    }
    this.#owner.charge(compared >> 2);
  }

  #rowAt(term: number, field: number, position: number): [TableChunk, number] {
    const row = position % POSITIONS;
    const presence = (position - row) / POSITIONS;
    const part = this.#parts?.find(({ chunk, offset }) =>
      chunk.presence === presence && row >= offset && row < offset + chunk.count
    );
    const isLoose = Array.isArray(part?.chunk.columns[term]?.arrays[field]);
    if (!part || !isLoose || !Number.isInteger(row)) throw malformed("there is no such string or list");
    return [part.chunk, row - part.offset];
  }
}

/** Versions only grow, so their sum is the same only if each is. */
function versionOf({ table, columns }: TableChunk): number {
  let sum = table.version;
  for (const column of columns) sum += column?.info.version ?? 0;
  return sum;
}
