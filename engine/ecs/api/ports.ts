/**
 * The interfaces between the ECS API (queries, commands and contexts) and the world that it runs in. `core/` implements
 * them over its tables, and a sandbox implements them over the bridge, so both run the same API code.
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
import type { Cursor } from "./component_view.ts";

/** Data that is the same after a trip through JSON. */
export type Json = undefined | null | boolean | number | string | readonly Json[] | { readonly [key: string]: Json };

/** Calls a service that the world provides. */
export type ServiceRequest = (service: string, input: Json) => Json;

/** One component's data for the rows of a chunk. */
export interface ChunkColumn {
  /** Indexed by field. Only fields that are stored as numbers are read from here. */
  readonly arrays: readonly (NumberArray | FieldCell[] | undefined)[];
  /** The same arrays by field name, as `chunks` gives them. */
  readonly named: Readonly<Record<string, NumberArray>>;
  /** A write records the source's `changeTick` here, by row. It is undefined where changes are not tracked. */
  readonly changed: Float64Array | Uint8Array | undefined;
  /** Reads a string or list. */
  readCell(field: number, row: number): FieldCell;
  /** Writes a string or list. */
  writeCell(field: number, row: number, cell: FieldCell): void;
}

/** A run of a query's rows, which all have the same optional components. */
export interface QueryChunk {
  readonly count: number;
  readonly entities: Float64Array;
  /** One for each data term, undefined where the component is absent. */
  readonly columns: readonly (ChunkColumn | undefined)[];
  /** The ranges of rows that pass the change filters, as pairs of start and exclusive end. Undefined means all rows. */
  readonly spans: readonly number[] | undefined;
}

/** A write to an array of `chunks` that is read-only, or whose field cannot hold the value. */
export interface InvalidWrite {
  readonly term: number;
  readonly field: number;
  readonly value: number;
}

/** The data behind one query, during one run. */
export interface QuerySource {
  /** The change tick to record for rows that are written. */
  readonly changeTick: number;
  /** The chunk of the row that `locate` last found. */
  readonly located: QueryChunk | undefined;
  /** The matching rows, to be read and written through views. `isForEach` affects only what a mod pays. */
  chunks(isForEach?: boolean): readonly QueryChunk[];
  /** The matching rows, for user code that gets the arrays themselves. Each call is paired with an `endChunks`. */
  beginChunks(): readonly QueryChunk[];
  /** Marks the rows that changed since `beginChunks`, undoes every invalid write, and returns the first of those. */
  endChunks(): InvalidWrite | undefined;
  count(): number;
  /** The entity's row, or -1 if the query does not match it. */
  locate(entity: Entity): number;
  /** Lets the source speed up a view of `each` that is about to visit this many rows. It must behave the same. */
  optimizeView?(cursor: Cursor, rowCount: number): void;
}

/**
 * The buffered events behind one reader. Each is a list of cells: the event's fields, or just the entity for a
 * lifecycle event.
 */
export interface ReaderSource {
  count(): number;
  take(): readonly (readonly FieldCell[])[];
}

/**
 * Immediate changes that skip the command executor. Each returns a falsy value if the caller must submit a command
 * instead.
 */
export interface FastPaths {
  spawn(values: readonly Value[]): Entity | 0;
  spawnMany(count: number, values: readonly Value[]): Entity[] | undefined;
  insert(entity: Entity, values: readonly Value[]): boolean;
  remove(entity: Entity, types: readonly Schema[]): boolean;
  despawn(entity: Entity): boolean;
}

/** The operations that the API needs from a world. */
export interface Backend {
  readonly time: Time;
  readonly random: Random;
  /** What the program adds to every context. */
  readonly extras: object;
  readonly fastPaths?: FastPaths;
  allocate(): Entity;
  allocateMany(count: number): Entity[];
  /** Applies a command immediately, with its hooks, observers and follow-up commands, and returns its output. */
  apply(command: Command): unknown;
  status(entity: Entity): EntityStatus;
  /** The cells of an entity's component, or of a resource if there is no entity. */
  read(entity: Entity | null, schema: Schema): readonly FieldCell[] | undefined;
  has(entity: Entity, schema: Schema): boolean;
  componentsOf(entity: Entity): readonly Schema[];
  /** Registers a type, so that `lookUp` finds it. Using a type also registers it. */
  register(schema: Schema): void;
  lookUp(id: string): Schema | undefined;
  walk(entity: Entity, relationship: Schema, direction: "up" | "down"): readonly Entity[];
  creditOf(entity: Entity): string;
  hash(): string;
  /** Warns once of a likely mistake in the running routine. The stack of `place` says where, in a mod. */
  warn(message: string, place?: Error): void;
}

/** Everything that one routine can access. The sources are in the order in which it declared them. */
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
  /** Whether it changes the world directly. If so, it declares no queries. */
  readonly exclusive: boolean;
  readonly queries: readonly QuerySpec[];
  readonly readers: readonly Topic[];
  start(ports: Ports): Runner;
}

/** The result of a finished run: its output, and the commands that it queued. */
export interface RunResult {
  readonly output: unknown;
  readonly commands: readonly Command[];
}

/** A routine that is connected to its ports, and ready to run. */
export interface Runner {
  /** Returns undefined if the run was skipped or abandoned, and so must not count for change detection or readers. */
  run(input: unknown): RunResult | undefined;
  /** A copy of its local state, for a snapshot. */
  save(): unknown;
  load(state: unknown): void;
  /** Called when the world no longer needs it. Restoring a snapshot may still bring it back into use. */
  dispose(): void;
}
