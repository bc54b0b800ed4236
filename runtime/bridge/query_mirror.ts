import type { Cell, QueryState, TableChunk, TypeInfo } from "../../engine/ecs/internal.ts";
import type { Entity } from "../../engine/ecs/mod.ts";
import { type Layout, layOut, rowBytes } from "../../sdk/guest/layout.ts";
import { POSITIONS, type WireChunk } from "../../sdk/guest/protocol.ts";
import type { Sandbox, SharedBuffer } from "../sandbox/mod.ts";
import type { Decoder } from "./decoder.ts";
import { TableCopy } from "./table_copy.ts";
import { malformed } from "./wire_shapes.ts";

/** The buffer for all the rows that have the same optional components. */
interface Slot {
  readonly buffer: SharedBuffer;
  readonly layout: Layout;
  readonly delivered: boolean;
}

/** What a mirror must keep beside a copy of the guest's heap. */
export interface MirrorState {
  readonly slots: ReadonlyMap<number, Slot>;
  readonly shape: readonly WireChunk[] | undefined;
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
  #shape: MirrorState["shape"] = [];
  readonly #known = new Map<TableChunk, TableCopy>();
  #tick = -1;
  /** This run's tables, once the guest has wanted any row. */
  #parts: readonly TableCopy[] | undefined;
  #pulled = false;
  /** Whether the guest could have written to arrays that it may only read. */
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
    let cost = 0;
    for (const part of parts) {
      const { count, spans } = part.chunk;
      cost += (spans ? count : 0) + (spans?.length === 0 ? 0 : part.sendAll());
    }
    this.#owner.charge(cost);
    const shape = this.#shapeOf(parts);
    return isSameShape(shape, this.#shape) ? undefined : JSON.stringify(this.#shape = shape);
  }

  locate(entity: Entity): number {
    const row = this.#query.find(entity);
    if (row < 0) return -1;
    const chunk = this.#query.located!;
    this.#plan();
    const part = this.#known.get(chunk)!;
    if (!this.#pulled) this.#owner.charge(part.sendRow(row));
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
    const { chunk, offset, singles } = this.#known.get(this.#query.located!)!;
    if (!this.#pulled && !singles.has(row)) return;
    this.#slots.get(chunk.presence)!.layout.arrays[term]!.forEach((array, field) => {
      cells[field] = array
        ? array[offset + row]
        : this.readCell(term, field, chunk.presence * POSITIONS + offset + row);
    });
  }

  /** Refuses what the guest wrote, unless all of it is sound. `owner` names the routine. */
  verify(owner: string): void {
    if (!this.#parts) return;
    const { decoder } = this.#owner;
    let compared = 0;
    for (const part of this.#parts) {
      const { written, offset } = part;
      const read = this.#exposed && part.isFresh ? part.read : undefined;
      if (written.length === 0 && !read) continue;
      const ranges = this.#rangesOf(part);
      for (let i = 0; i < ranges.length; i += 2) {
        const from = ranges[i], to = ranges[i + 1];
        for (const lane of written) lane.verifyWrites(offset, from, to, decoder);
        if (read) { for (const lane of read) lane.verifyUntouched(offset, from, to, owner); }
        // What is written is gone through once more, to commit it.
        compared += (to - from) * (2 * written.length + (read?.length ?? 0));
      }
    }
    this.#owner.charge(compared >> 2);
  }

  /** Takes what the guest wrote. */
  commit(): void {
    const { written, changeTick } = this.#query;
    if (!this.#parts || written.length === 0) return;
    const current = this.#parts.filter(({ isCurrent }) => isCurrent);
    for (const part of this.#parts) {
      const ranges = this.#rangesOf(part);
      for (const lane of part.written) {
        for (let i = 0; i < ranges.length; i += 2) {
          lane.commit(part.offset, ranges[i], ranges[i + 1], part.chunk.entities, changeTick);
        }
      }
    }
    for (const [chunk, term, field, row, cell] of this.#staged.values()) {
      chunk.columns[term]!.info.onWrite?.(chunk.entities[row] as Entity, field, cell);
      chunk.columns[term]!.writeCell(field, row, cell);
      chunk.columns[term]!.touch(row, changeTick);
    }
    for (const part of current) part.isCurrent = true;
  }

  /** Forgets every copy, as the guest may have written to them. */
  discard(): void {
    for (const part of this.#known.values()) part.isCurrent = false;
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
  #plan(): readonly TableCopy[] {
    if (this.#parts) return this.#parts;
    const chunks = this.#query.occupied();
    this.#owner.charge(8 * chunks.length);
    const parts: TableCopy[] = [];
    while (parts.length < chunks.length) {
      const { presence } = chunks[parts.length];
      let end = parts.length;
      let rows = 0;
      while (end < chunks.length && chunks[end].presence === presence) rows += chunks[end++].count;
      const layout = this.#reserve(presence, rows);
      for (let offset = 0; parts.length < end;) {
        const chunk = chunks[parts.length];
        let part = this.#known.get(chunk);
        if (!part) this.#known.set(chunk, part = new TableCopy(chunk, this.#query.spec.data));
        part.place(layout, offset);
        parts.push(part);
        offset += chunk.count;
      }
    }
    return this.#parts = parts;
  }

  #reserve(presence: number, count: number): Layout {
    const old = this.#slots.get(presence);
    if (old && old.layout.entities.length >= count) return old.layout;
    const { box } = this.#owner;
    const { data } = this.#query.spec;
    const capacity = Math.ceil(count * 1.5 / 8) * 8;
    if (old) box.release(old.buffer);
    const buffer = box.share(capacity * rowBytes(data, presence));
    this.#owner.charge(200 + (buffer.length >> 5));
    const layout = layOut(data, presence, capacity, box.bytes(buffer).buffer, buffer.pointer);
    this.#slots.set(presence, { buffer, layout, delivered: false });
    // The guest drops its old chunk when it fetches the new buffer, so it must hear of the chunks again.
    this.#shape = undefined;
    this.discard();
    return layout;
  }

  /** To the guest, all the tables in one buffer are one chunk. */
  #shapeOf(parts: readonly TableCopy[]): WireChunk[] {
    const chunks: WireChunk[] = [];
    for (const { chunk: { presence, count, spans }, offset } of parts) {
      if (offset === 0) chunks.push([presence, 0, !this.#slots.get(presence)!.delivered, null]);
      const wire = chunks[chunks.length - 1];
      if (spans) wire[3] ??= offset > 0 ? [0, offset] : [];
      if (wire[3]) { for (const edge of spans ?? [0, count]) wire[3].push(offset + edge); }
      wire[1] += count;
    }
    return chunks;
  }

  /** The rows that the guest was given: pairs of a first row and the row after the last. */
  #rangesOf({ chunk, singles }: TableCopy): readonly number[] {
    if (this.#pulled) return chunk.spans ?? [0, chunk.count];
    const ranges: number[] = [];
    for (const row of singles) ranges.push(row, row + 1);
    return ranges;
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

/** Chunks with spans seldom repeat, so they are not compared. */
function isSameShape(shape: readonly WireChunk[], other: readonly WireChunk[] | undefined): boolean {
  return shape.length === other?.length &&
    shape.every((chunk, at) => chunk.every((member, index) => member === other[at][index]));
}
