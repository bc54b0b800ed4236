/**
 * The host's half of a mod's query. It copies matching rows into buffers in the guest's memory, and validates and
 * commits what the guest writes there.
 */
import {
  ChunkChecker,
  type ExposedRows,
  type FieldCell,
  type QueryState,
  type TableChunk,
  type TypeInfo,
} from "../../engine/ecs/internal.ts";
import { stringifyCells } from "../../sdk/guest/wire_cells.ts";
import { EcsError, type Entity } from "../../engine/ecs/mod.ts";
import { type BufferLayout, layOut, rowBytes } from "../../sdk/guest/buffer_layout.ts";
import { POSITIONS_PER_BUFFER, type WireChunk } from "../../sdk/guest/protocol.ts";
import type { Sandbox, SharedBuffer } from "../sandbox/mod.ts";
import type { GuestDecoder } from "./guest_decoder.ts";
import { LIMITS } from "./limits.ts";
import { TableCopy } from "./table_copy.ts";
import { malformed } from "./wire_schemas.ts";

/** The buffer for all rows with the same `presence`, the bit mask of the query's terms that a row has. */
interface RowBuffer {
  readonly buffer: SharedBuffer;
  readonly layout: BufferLayout;
  /** Whether the guest has fetched this buffer. */
  readonly delivered: boolean;
}

/** The state of a mirror that must be saved along with a snapshot of the guest's heap. */
export interface MirrorState {
  readonly rowBuffers: ReadonlyMap<number, RowBuffer>;
  readonly sentChunks: readonly WireChunk[] | undefined;
}

/** What a mirror needs from its mod's session. */
export interface MirrorOwner {
  readonly sandbox: Sandbox;
  readonly decoder: GuestDecoder;
  readonly isFlooded: boolean;
  charge(fuel: number): void;
  noteEntities(entities: Iterable<number>): void;
}

/**
 * Rows are copied when the guest first asks for them, and an up-to-date copy is reused within a tick. The guest's
 * writes are found by comparing its buffer with the table.
 */
export class QueryMirror {
  readonly #query: QueryState;
  readonly #owner: MirrorOwner;
  #rowBuffers = new Map<number, RowBuffer>();
  /** The chunk list that was last sent to the guest. */
  #sentChunks: MirrorState["sentChunks"] = [];
  readonly #copiesByChunk = new Map<TableChunk, TableCopy>();
  #tick = -1;
  /** The table copies of the current run. It is undefined until the guest asks for a row. */
  #runCopies: readonly TableCopy[] | undefined;
  #pulled = false;
  /** One for each `chunks` loop in progress, innermost last. */
  #checkers: ChunkChecker[] = [];
  /** The strings and lists that the current run has written, held until `commit`. */
  readonly #stagedCells = new Map<
    string,
    [chunk: TableChunk, term: number, field: number, row: number, cell: FieldCell]
  >();

  constructor(query: QueryState, owner: MirrorOwner) {
    this.#query = query;
    this.#owner = owner;
  }

  begin(tick: number): void {
    // Copies last for one tick, so that what a mod is charged does not depend on whether the world was restored.
    if (tick !== this.#tick) this.discard();
    this.#tick = tick;
    this.#runCopies = undefined;
    this.#pulled = false;
    if (this.#checkers.length > 0) this.#checkers = [];
    if (this.#stagedCells.size > 0) this.#stagedCells.clear();
  }

  count(): number {
    this.#owner.charge(this.#query.occupied().reduce((sum, { test, count }) => sum + 2 + (test ? count : 0), 0));
    return this.#query.count();
  }

  /** Handles `HostOp.Pull`: copies every row, and returns the chunk list as JSON if it has changed. */
  pull(): string | undefined {
    if (this.#pulled) return undefined;
    const copies = this.#placeTables();
    this.#pulled = true;
    const filtered = this.#query.filtered();
    if (this.#owner.isFlooded) this.#owner.noteEntities(matchingEntities(filtered));
    let cost = 0;
    for (const copy of copies) {
      const { count, spans } = copy.chunk;
      cost += (spans ? count : 0) + (spans?.length === 0 ? 0 : copy.sendAll());
    }
    this.#owner.charge(cost);
    const chunks = this.#toWireChunks(copies);
    return areSameChunks(chunks, this.#sentChunks) ? undefined : JSON.stringify(this.#sentChunks = chunks);
  }

  /** How many components a loop over the rows visits. */
  componentCount(): number {
    return this.#query.count() * this.#query.spec.data.length;
  }

  /** Handles `HostOp.BeginChunks`. */
  beginChunks(): string | undefined {
    if (this.#checkers.length === LIMITS.nestedChunks) {
      throw new EcsError(
        "limit",
        `Cannot loop over chunks: the limit is ${LIMITS.nestedChunks} loops inside one another`,
      );
    }
    const reply = this.pull();
    const exposed: ExposedRows[] = [];
    let cost = 0;
    for (const copy of this.#runCopies!) cost += copy.listExposedRows(exposed, !this.#isInChunks);
    const checker = new ChunkChecker(this.#query.spec.data, exposed);
    this.#checkers.push(checker);
    this.#owner.charge(cost + 20 * exposed.length + (checker.copied >> 2));
    return reply;
  }

  /** Handles `HostOp.EndChunks`. */
  endChunks(): string | undefined {
    const invalid = this.#checkers.pop()?.finish(1);
    return invalid && stringifyCells([invalid.term, invalid.field, invalid.value]);
  }

  /** Handles `HostOp.Locate`: copies one entity's row, and returns its position in the encoding of that operation. */
  locate(entity: Entity): number {
    const row = this.#query.find(entity);
    if (row < 0) return -1;
    const chunk = this.#query.located!;
    this.#placeTables();
    const copy = this.#copiesByChunk.get(chunk)!;
    if (!this.#pulled) this.#owner.charge(copy.sendRow(row));
    const position = chunk.presence * POSITIONS_PER_BUFFER + copy.offset + row;
    return this.#rowBuffers.get(chunk.presence)!.delivered ? position : -2 - position;
  }

  buffer(presence: number): SharedBuffer {
    const rowBuffer = this.#rowBuffers.get(presence);
    if (!rowBuffer) throw malformed("there is no such buffer");
    this.#rowBuffers.set(presence, { ...rowBuffer, delivered: true });
    return rowBuffer.buffer;
  }

  readCell(term: number, field: number, position: number): FieldCell {
    const [chunk, row] = this.#rowAt(term, field, position);
    return this.#stagedCells.get(`${term} ${field} ${position}`)?.[4] ?? chunk.columns[term]!.readCell(field, row);
  }

  writeCell(term: number, field: number, position: number, raw: unknown): void {
    const [chunk, row] = this.#rowAt(term, field, position);
    if (!this.#query.written.includes(term)) throw malformed("it wrote through read access");
    const cell = this.#owner.decoder.cell(this.#query.infos[term].schema, field, raw);
    this.#stagedCells.set(`${term} ${field} ${position}`, [chunk, term, field, row, cell]);
  }

  /** Applies this run's uncommitted writes to an entity's cells, so that `world.get` agrees with the query. */
  overlay(entity: Entity, info: TypeInfo, cells: FieldCell[]): void {
    const term = this.#query.spec.data.findIndex(({ term }, at) => term !== "has" && this.#query.infos[at] === info);
    const mayDiffer = this.#query.written.includes(term) ||
      (this.#isInChunks && this.#query.spec.data[term]?.term === "read");
    const row = this.#runCopies && mayDiffer ? this.#query.find(entity) : -1;
    if (row < 0) return;
    const { chunk, offset, singleRows } = this.#copiesByChunk.get(this.#query.located!)!;
    if (!this.#pulled && !singleRows.has(row)) return;
    this.#rowBuffers.get(chunk.presence)!.layout.arrays[term]!.forEach((array, field) => {
      cells[field] = array
        ? array[offset + row]
        : this.readCell(term, field, chunk.presence * POSITIONS_PER_BUFFER + offset + row);
    });
  }

  /** Exchanges this run's uncommitted writes with the world's values. A second call puts both back. */
  swapWrites(): void {
    for (const copy of this.#runCopies ?? []) {
      const ranges = this.#rangesOf(copy);
      for (const fieldCopy of this.#isInChunks ? [...copy.written, ...copy.read] : copy.written) {
        for (let i = 0; i < ranges.length; i += 2) fieldCopy.swap(copy.offset, ranges[i], ranges[i + 1]);
      }
    }
    for (const staged of this.#stagedCells.values()) {
      const [{ columns }, term, field, row, cell] = staged;
      staged[4] = columns[term]!.readCell(field, row);
      columns[term]!.writeCell(field, row, cell);
    }
  }

  /** Throws if anything that the guest wrote is invalid. Its own checks have passed, but a guest is not trusted. */
  verify(): void {
    if (!this.#runCopies) return;
    const { decoder } = this.#owner;
    let compared = 0;
    for (const copy of this.#runCopies) {
      const { written, offset } = copy;
      if (written.length === 0) continue;
      const ranges = this.#rangesOf(copy);
      for (let i = 0; i < ranges.length; i += 2) {
        const from = ranges[i], to = ranges[i + 1];
        for (const fieldCopy of written) fieldCopy.verifyWrites(offset, from, to, decoder);
        // Writable fields count twice, because `commit` goes through them again.
        compared += (to - from) * 2 * written.length;
      }
    }
    this.#owner.charge(compared >> 2);
  }

  /** Copies the guest's writes to the world. */
  commit(): void {
    const { written, changeTick } = this.#query;
    if (!this.#runCopies || written.length === 0) return;
    const current = this.#runCopies.filter(({ isCurrent }) => isCurrent);
    for (const copy of this.#runCopies) {
      const ranges = this.#rangesOf(copy);
      for (const fieldCopy of copy.written) {
        for (let i = 0; i < ranges.length; i += 2) {
          fieldCopy.commit(copy.offset, ranges[i], ranges[i + 1], copy.chunk.entities, changeTick);
        }
      }
      for (let i = 0; i < ranges.length; i += 2) copy.commitFlags(ranges[i], ranges[i + 1], changeTick);
    }
    for (const [chunk, term, field, row, cell] of this.#stagedCells.values()) {
      chunk.columns[term]!.info.onWrite?.(chunk.entities[row] as Entity, field, cell);
      chunk.columns[term]!.writeCell(field, row, cell);
      chunk.columns[term]!.touch(row, changeTick);
    }
    for (const copy of current) copy.isCurrent = true;
  }

  /** Marks every copy as out of date, since the guest may have written to it. */
  discard(): void {
    for (const copy of this.#copiesByChunk.values()) copy.isCurrent = false;
  }

  save(): MirrorState {
    return { rowBuffers: new Map(this.#rowBuffers), sentChunks: this.#sentChunks };
  }

  load({ rowBuffers, sentChunks }: MirrorState): void {
    this.#rowBuffers = new Map(rowBuffers);
    this.#sentChunks = sentChunks;
    this.discard();
  }

  /** The buffers that it holds in the guest's heap. */
  buffers(): SharedBuffer[] {
    return Array.from(this.#rowBuffers.values(), ({ buffer }) => buffer);
  }

  /** Until a `chunks` loop ends and is checked, even its read-only arrays may have been written. */
  get #isInChunks(): boolean {
    return this.#checkers.length > 0;
  }

  /** Assigns each table its offset in a buffer. A row's position is the same for `locate` and for `pull`. */
  #placeTables(): readonly TableCopy[] {
    if (this.#runCopies) return this.#runCopies;
    const chunks = this.#query.occupied();
    this.#owner.charge(8 * chunks.length);
    const copies: TableCopy[] = [];
    while (copies.length < chunks.length) {
      const { presence } = chunks[copies.length];
      let end = copies.length;
      let rows = 0;
      while (end < chunks.length && chunks[end].presence === presence) rows += chunks[end++].count;
      const layout = this.#reserve(presence, rows);
      for (let offset = 0; copies.length < end;) {
        const chunk = chunks[copies.length];
        let copy = this.#copiesByChunk.get(chunk);
        if (!copy) this.#copiesByChunk.set(chunk, copy = new TableCopy(chunk, this.#query.spec.data));
        copy.place(layout, offset);
        copies.push(copy);
        offset += chunk.count;
      }
    }
    return this.#runCopies = copies;
  }

  #reserve(presence: number, count: number): BufferLayout {
    const old = this.#rowBuffers.get(presence);
    if (old && old.layout.entities.length >= count) return old.layout;
    const { sandbox } = this.#owner;
    const { data } = this.#query.spec;
    const capacity = Math.ceil(count * 1.5 / 8) * 8;
    if (old) sandbox.release(old.buffer);
    const buffer = sandbox.share(capacity * rowBytes(data, presence));
    this.#owner.charge(200 + (buffer.length >> 5));
    const layout = layOut(data, presence, capacity, sandbox.bytes(buffer).buffer, buffer.pointer);
    this.#rowBuffers.set(presence, { buffer, layout, delivered: false });
    // The guest drops its old chunk when it fetches the new buffer, so the chunk list must be sent again.
    this.#sentChunks = undefined;
    this.discard();
    return layout;
  }

  /** To the guest, all the tables in one buffer are one chunk. */
  #toWireChunks(copies: readonly TableCopy[]): WireChunk[] {
    const chunks: WireChunk[] = [];
    for (const { chunk: { presence, count, spans }, offset } of copies) {
      if (offset === 0) chunks.push([presence, 0, !this.#rowBuffers.get(presence)!.delivered, null]);
      const wire = chunks[chunks.length - 1];
      if (spans) wire[3] ??= offset > 0 ? [0, offset] : [];
      if (wire[3]) { for (const edge of spans ?? [0, count]) wire[3].push(offset + edge); }
      wire[1] += count;
    }
    return chunks;
  }

  /** The rows that the guest was given: pairs of a first row and the row after the last. */
  #rangesOf({ chunk, singleRows }: TableCopy): readonly number[] {
    if (this.#pulled) return chunk.spans ?? [0, chunk.count];
    const ranges: number[] = [];
    for (const row of singleRows) ranges.push(row, row + 1);
    return ranges;
  }

  #rowAt(term: number, field: number, position: number): [TableChunk, number] {
    const row = position % POSITIONS_PER_BUFFER;
    const presence = (position - row) / POSITIONS_PER_BUFFER;
    const copy = this.#runCopies?.find(({ chunk, offset }) =>
      chunk.presence === presence && row >= offset && row < offset + chunk.count
    );
    const isStringOrList = Array.isArray(copy?.chunk.columns[term]?.arrays[field]);
    if (!copy || !isStringOrList || !Number.isInteger(row)) throw malformed("there is no such string or list");
    return [copy.chunk, row - copy.offset];
  }
}

function* matchingEntities(chunks: readonly TableChunk[]): Generator<number> {
  for (const { entities, count, spans = [0, count] } of chunks) {
    for (let i = 0; i < spans.length; i += 2) yield* entities.subarray(spans[i], spans[i + 1]);
  }
}

/** A chunk with spans always counts as different. Spans seldom repeat, so their contents are not compared. */
function areSameChunks(chunks: readonly WireChunk[], other: readonly WireChunk[] | undefined): boolean {
  return chunks.length === other?.length &&
    chunks.every((chunk, at) => chunk.every((member, index) => member === other[at][index]));
}
