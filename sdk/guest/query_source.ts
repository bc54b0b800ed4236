/** The guest's half of a query. It reads and writes rows in buffers that it shares with the host. */
import type {
  ChunkColumn,
  FieldCell,
  InvalidWrite,
  NumberArray,
  QueryChunk,
  QuerySource,
  QuerySpec,
} from "../../engine/ecs/internal.ts";
import type { Entity } from "../../engine/ecs/mod.ts";
import { callHost } from "./call_host.ts";
import { parseCells } from "./wire_cells.ts";
import { bindAccessors } from "./bound_accessors.ts";
import { layOut, rowBytes } from "./buffer_layout.ts";
import { cellAddress, HostOp, POSITIONS_PER_BUFFER, type WireChunk } from "./protocol.ts";

type SharedChunk = { -readonly [K in keyof QueryChunk]: QueryChunk[K] };

/**
 * The host fills the buffers when a run first asks for rows. Writes stay in the buffers, and the host commits them if
 * the run returns normally.
 */
export class SharedQuerySource implements QuerySource {
  /** The flag for a written row. The host records the real tick when it commits. */
  readonly changeTick = 1;
  readonly optimizeView = bindAccessors;
  located: QueryChunk | undefined;
  readonly #index: number;
  readonly #spec: QuerySpec;
  readonly #byPresence = new Map<number, SharedChunk>();
  #chunks: readonly QueryChunk[] = [];
  /** The strings and lists that this run has fetched or written. */
  #cells: Map<string, FieldCell> | undefined;

  constructor(index: number, spec: QuerySpec) {
    this.#index = index;
    this.#spec = spec;
  }

  /** Resets the per-run state. Call it at the start of each run. */
  begin(): void {
    this.#cells = undefined;
  }

  chunks(isForEach?: boolean): readonly QueryChunk[] {
    return this.#pull(HostOp.Pull, isForEach ? 1 : 0);
  }

  beginChunks(): readonly QueryChunk[] {
    return this.#pull(HostOp.BeginChunks, 0);
  }

  endChunks(): InvalidWrite | undefined {
    const reply = callHost<string | undefined>(HostOp.EndChunks, this.#index);
    if (reply === undefined) return undefined;
    const [term, field, value] = parseCells(reply) as number[];
    return { term, field, value };
  }

  #pull(op: HostOp, flag: number): readonly QueryChunk[] {
    const reply = callHost<string | undefined>(op, this.#index, flag);
    if (reply === undefined) return this.#chunks;
    return this.#chunks = (JSON.parse(reply) as WireChunk[]).map(([presence, count, isNewBuffer, spans]) => {
      const chunk = isNewBuffer ? this.#fetch(presence) : this.#byPresence.get(presence)!;
      chunk.count = count;
      chunk.spans = spans ?? undefined;
      return chunk;
    });
  }

  count(): number {
    return callHost(HostOp.Count, this.#index);
  }

  locate(entity: Entity): number {
    const reply = callHost<number>(HostOp.Locate, this.#index, entity);
    if (reply === -1) return -1;
    const position = reply < 0 ? -2 - reply : reply;
    const row = position % POSITIONS_PER_BUFFER;
    const presence = (position - row) / POSITIONS_PER_BUFFER;
    this.located = reply < 0 ? this.#fetch(presence) : this.#byPresence.get(presence);
    return row | 0;
  }

  #fetch(presence: number): SharedChunk {
    const { data } = this.#spec;
    const buffer = callHost<ArrayBuffer>(HostOp.Buffer, this.#index, presence);
    const { entities, arrays, changed } = layOut(
      data,
      presence,
      buffer.byteLength / rowBytes(data, presence),
      buffer,
      0,
    );
    const columns = arrays.map((fields, term) => fields && this.#column(presence, term, fields, changed[term]));
    const chunk = { count: 0, entities, columns, spans: undefined };
    this.#byPresence.set(presence, chunk);
    return chunk;
  }

  #column(
    presence: number,
    term: number,
    arrays: readonly (NumberArray | undefined)[],
    changed: Uint8Array | undefined,
  ): ChunkColumn {
    const { names } = this.#spec.data[term].schema;
    const named: Record<string, NumberArray> = {};
    arrays.forEach((array, field) => array && (named[names[field]] = array));
    const first = presence * POSITIONS_PER_BUFFER;
    return {
      arrays,
      named: Object.freeze(named),
      changed,
      readCell: (field, row) => {
        const address = cellAddress(this.#index, term, field);
        const key = `${address} ${first + row}`;
        const cells = this.#cells ??= new Map();
        if (!cells.has(key)) cells.set(key, parseCells(callHost(HostOp.ReadCell, address, first + row))[0]);
        return cells.get(key);
      },
      writeCell: (field, row, cell) => {
        const address = cellAddress(this.#index, term, field);
        callHost(HostOp.WriteCell, address, first + row, JSON.stringify(cell));
        this.#cells?.delete(`${address} ${first + row}`);
      },
    };
  }
}
