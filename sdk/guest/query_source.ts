import type { Cell, Chunk, Column, NumberArray, QuerySource, QuerySpec } from "../../engine/ecs/internal.ts";
import type { Entity } from "../../engine/ecs/mod.ts";
import { ask, askJson } from "./host.ts";
import { settleLoops, visitHoisted } from "./hoisted_loop.ts";
import { layOut, rowBytes } from "./layout.ts";
import { cellAddress, HostOp, POSITIONS, type WireChunk } from "./protocol.ts";

type SharedChunk = { -readonly [K in keyof Chunk]: Chunk[K] };

/**
 * A query's rows, in buffers that the host fills when they are first wanted in a run. Writes stay in the buffers, and
 * the host takes them if the run returns normally.
 */
export class SharedQuerySource implements QuerySource {
  readonly changeTick = 0;
  readonly guardsReads = true;
  readonly visit = visitHoisted;
  located: Chunk | undefined;
  readonly #index: number;
  readonly #spec: QuerySpec;
  readonly #byPresence = new Map<number, SharedChunk>();
  #chunks: readonly Chunk[] = [];
  /** Whether this run has pulled the rows, and so may be in a loop over them. */
  #isOpen = false;
  /** The strings and lists that this run has fetched or written. */
  #cells: Map<string, Cell> | undefined;

  constructor(index: number, spec: QuerySpec) {
    this.#index = index;
    this.#spec = spec;
  }

  /** Forgets what the last run saw. */
  begin(): void {
    this.#cells = undefined;
    this.#isOpen = false;
  }

  chunks(exposed?: boolean): readonly Chunk[] {
    if (this.#isOpen) settleLoops();
    this.#isOpen = true;
    const reply = ask<string | undefined>(HostOp.Pull, this.#index, exposed ? 1 : 0);
    if (reply === undefined) return this.#chunks;
    return this.#chunks = (JSON.parse(reply) as WireChunk[]).map(([presence, count, isNewBuffer, spans]) => {
      const chunk = isNewBuffer ? this.#fetch(presence) : this.#byPresence.get(presence)!;
      chunk.count = count;
      chunk.spans = spans ?? undefined;
      return chunk;
    });
  }

  count(): number {
    return ask(HostOp.Count, this.#index);
  }

  locate(entity: Entity): number {
    if (this.#isOpen) settleLoops();
    const reply = ask<number>(HostOp.Locate, this.#index, entity);
    if (reply === -1) return -1;
    const position = reply < 0 ? -2 - reply : reply;
    const row = position % POSITIONS;
    const presence = (position - row) / POSITIONS;
    this.located = reply < 0 ? this.#fetch(presence) : this.#byPresence.get(presence);
    return row | 0;
  }

  #fetch(presence: number): SharedChunk {
    const { data } = this.#spec;
    const buffer = ask<ArrayBuffer>(HostOp.Buffer, this.#index, presence);
    const { entities, arrays } = layOut(data, presence, buffer.byteLength / rowBytes(data, presence), buffer, 0);
    const columns = arrays.map((fields, term) => fields && this.#column(presence, term, fields));
    const chunk = { count: 0, entities, columns, spans: undefined };
    this.#byPresence.set(presence, chunk);
    return chunk;
  }

  #column(presence: number, term: number, arrays: readonly (NumberArray | undefined)[]): Column {
    const { names } = this.#spec.data[term].schema;
    const named: Record<string, NumberArray> = {};
    arrays.forEach((array, field) => array && (named[names[field]] = array));
    const first = presence * POSITIONS;
    return {
      arrays,
      named: Object.freeze(named),
      changed: undefined,
      readCell: (field, row) => {
        const address = cellAddress(this.#index, term, field);
        const key = `${address} ${first + row}`;
        const cells = this.#cells ??= new Map();
        if (!cells.has(key)) cells.set(key, askJson(HostOp.ReadCell, address, first + row));
        return cells.get(key);
      },
      writeCell: (field, row, cell) => {
        const address = cellAddress(this.#index, term, field);
        ask(HostOp.WriteCell, address, first + row, JSON.stringify(cell));
        this.#cells?.delete(`${address} ${first + row}`);
      },
    };
  }
}
