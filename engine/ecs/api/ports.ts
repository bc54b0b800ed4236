/**
 * The seam between the API that code is written against and the world that it runs in. The API (queries, commands,
 * contexts) is built on these interfaces alone. A real world implements them over its tables, and a sandbox implements
 * them over its bridge, so both run the same API code.
 *
 * @module
 */
import type { Random } from "../../math/random.ts";
import type { Entity, EntityStatus } from "../entity.ts";
import type { Topic } from "../schema/event.ts";
import type { FieldCell, NumberArray } from "../schema/field.ts";
import type { Schema, Value } from "../schema/schema.ts";
import type { Command } from "./command_data.ts";
import type { Time } from "./time.ts";
import type { QuerySpec } from "./terms.ts";
import type { RowRange } from "./component_view.ts";

/** Data that is the same after a trip through JSON. */
export type Json = undefined | null | boolean | number | string | readonly Json[] | { readonly [key: string]: Json };

/** Calls a service that the world provides. */
export type ServiceRequest = (service: string, input: Json) => Json;

/** One component's data for the rows of a chunk. */
export interface ChunkColumn {
  /** By field index. Only fields that are stored as numbers are read from here. */
  readonly arrays: readonly (NumberArray | FieldCell[] | undefined)[];
  /** The same arrays by field name, as `chunks` gives them. */
  readonly named: Readonly<Record<string, NumberArray>>;
  /** When each row was last written, if any query asks. */
  readonly changed: Float64Array | undefined;
  /** Reads a string or list. */
  readCell(field: number, row: number): FieldCell;
  /** Writes a string or list. */
  writeCell(field: number, row: number, cell: FieldCell): void;
}

/** Rows that have the same optional components of a query. */
export interface QueryChunk {
  readonly count: number;
  readonly entities: Float64Array;
  /** One for each data term, undefined where the component is absent. */
  readonly columns: readonly (ChunkColumn | undefined)[];
  /** Where change filters pass only some rows: pairs of a first row and the row after the last. */
  readonly spans: readonly number[] | undefined;
}

/** The data behind one query, during one run. */
export interface QuerySource {
  /** What to mark written rows with. */
  readonly changeTick: number;
  /** Whether it notices by itself when a column with read access is written. */
  readonly checksReadOnlyColumns: boolean;
  /** The chunk of the row that `locate` last found. */
  readonly located: QueryChunk | undefined;
  /** `exposed` says that the arrays themselves are handed out. */
  chunks(exposed?: boolean): readonly QueryChunk[];
  count(): number;
  /** The entity's row, or -1 if the query does not match it. */
  locate(entity: Entity): number;
  /** A faster way through rows to which no other view is open. It returns the first that it has not visited. */
  visit?(range: RowRange): number;
}

/** The buffered events behind one reader. Each is its cells, or just the entity for a moment in a component's life. */
export interface ReaderSource {
  count(): number;
  take(): readonly (readonly FieldCell[])[];
}

/** Direct changes that need no command. Each may decline, with a falsy result. */
export interface FastPaths {
  spawn(values: readonly Value[]): Entity | 0;
  spawnMany(count: number, values: readonly Value[]): Entity[] | undefined;
  insert(entity: Entity, values: readonly Value[]): boolean;
  remove(entity: Entity, types: readonly Schema[]): boolean;
  despawn(entity: Entity): boolean;
}

/** The world, as far as the API needs it. */
export interface Backend {
  readonly time: Time;
  readonly random: Random;
  /** What the program adds to every context. */
  readonly extras: object;
  readonly fastPaths?: FastPaths;
  allocate(): Entity;
  allocateMany(count: number): Entity[];
  /** Carries out a command now, with all that it sets off, and returns its output. */
  apply(command: Command): unknown;
  status(entity: Entity): EntityStatus;
  /** The cells of an entity's component, or of a resource if there is no entity. */
  read(entity: Entity | null, schema: Schema): readonly FieldCell[] | undefined;
  has(entity: Entity, schema: Schema): boolean;
  componentsOf(entity: Entity): readonly Schema[];
  /** Makes a type known by its id. Using a type does the same. */
  register(schema: Schema): void;
  lookUp(id: string): Schema | undefined;
  walk(entity: Entity, relationship: Schema, direction: "up" | "down"): readonly Entity[];
  creditOf(entity: Entity): string;
  hash(): string;
}

/** All that one routine can reach. The sources are in the order in which it declared them. */
export interface Ports {
  readonly backend: Backend;
  readonly queries: readonly QuerySource[];
  readonly readers: readonly ReaderSource[];
}

/** Code with declared access: a system, observer, hook, one-shot system, custom command or coroutine. */
export interface Routine {
  /** As in `system "sway"`, for messages. */
  readonly label: string;
  readonly credit: string | undefined;
  /** It changes the world directly, and so declares no queries. */
  readonly exclusive: boolean;
  readonly queries: readonly QuerySpec[];
  readonly readers: readonly Topic[];
  start(ports: Ports): Runner;
}

/** What a finished run leaves for the world. */
export interface RunResult {
  readonly output: unknown;
  readonly commands: readonly Command[];
}

/** A routine that has been given its ports. */
export interface Runner {
  /** Returns nothing if the run was skipped or abandoned, and so must not count as a run. */
  run(input: unknown): RunResult | undefined;
  /** A copy of its local state, for a snapshot. */
  save(): unknown;
  load(state: unknown): void;
  /** Called when the world has no more use for it, unless a snapshot brings it back. */
  dispose(): void;
}
