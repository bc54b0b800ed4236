/**
 * The protocol between the host and the guest. A call is an operation, two numbers (`a` and `b`) and an optional text.
 *
 * Component data goes through shared buffers. Everything else is JSON, in which a type is a number that the host
 * assigned.
 * @module
 */
import type { FieldCell, Kind } from "../../engine/ecs/internal.ts";
import type { WireField } from "./wire_fields.ts";

/** The calls that the host makes to the guest. */
export const enum GuestOp {
  /** Starts a round. The text is the mod's id. */
  Begin,
  /**
   * Runs routine `a` at tick `b`, with the text as its input. Returns nothing, {@link SKIPPED} or a {@link
   * WireOutcome}.
   */
  Run,
  /** Forgets the routines that the text lists. */
  Release,
}

/**
 * The calls that the guest makes to the host. Queries and readers are numbered in the running routine's declared order.
 */
export const enum HostOp {
  /** Returns the match's seed and the mod's id, which together select the mod's random sequence. */
  Seed,
  /** Logs `b` characters of the text at level `a`, an index into {@link LOG_LEVELS}. The rest is an error's stack. */
  Log,
  /** Like `Log`, for a warning about a likely mistake, which each routine logs only once. */
  Warn,
  /** Returns the number of the type with the text's `[id, signature]`, or -1. `a` is 1 if the mod defined it. */
  FindType,
  /** Registers the text's {@link WireType}, and returns its number. */
  DefineType,
  /** Attaches the routines in the text to type `a`: its clone function, and then a hook for each phase. */
  AttachRoutines,
  /** Returns the {@link WireType} of the id in the text, with its number, or nothing. */
  DescribeType,
  Allocate,
  /** Allocates `a` entity ids, and returns them. */
  AllocateMany,
  /** Applies the text's command at once, and returns its output. */
  Apply,
  /** Returns the status of entity `a`, as an index into {@link STATUSES}. */
  Status,
  /** Returns the cells of type `b` on entity `a`, or of a resource if `a` is 0. */
  Read,
  Has,
  /** Returns the ids of the components of entity `a`. */
  ComponentsOf,
  /** Returns the entities that relationship `b` leads to from entity `a`, in the text's direction. */
  Walk,
  CreditOf,
  Hash,
  /** Calls a service with the text's `[name, input]`. */
  Request,
  /** Returns the number of matches of query `a`. */
  Count,
  /** Copies every row of query `a`. Returns {@link WireChunk}s, or nothing if they have not changed. `b` is 1 for `each`. */
  Pull,
  /** Like `Pull`, for a `chunks` loop. The host keeps what the arrays hold, to check the loop's writes. */
  BeginChunks,
  /** Ends the innermost `chunks` loop of query `a`. Returns the `[term, field, value]` of an invalid write, or nothing. */
  EndChunks,
  /**
   * Copies the row of entity `b` in query `a`. Returns its position, -1 if the entity does not match, or `-2 -
   * position` if the guest must first fetch a new buffer.
   */
  Locate,
  /** Returns the buffer of query `a` for the rows whose mask of present terms is `b`. */
  Buffer,
  /** Returns the string or list at {@link cellAddress} `a` and position `b`. */
  ReadCell,
  /** Writes the text to the same kind of address as `ReadCell`. The write is held until the run commits. */
  WriteCell,
  /** Returns the number of unread events of reader `a`. */
  CountEvents,
  TakeEvents,
  /** Returns the value of the setting that the text's `[name, type]` asks for. */
  Setting,
  /** Returns what is stored under the text, or nothing. */
  StorageGet,
  StorageKeys,
  /** Stores the text's `[key, JSON text]`, or deletes the key if that is null. */
  StorageSet,
}

/** The routine that runs the mod's own set-up. */
export const SETUP_ROUTINE = 0;
/** What {@link GuestOp.Run} returns if the routine's run condition was false. */
export const SKIPPED = 0;
/** Sent in place of an error code when a routine that the guest called directly has thrown. */
export const RETHROW = "rethrow";

export const LOG_LEVELS = ["debug", "info", "warn", "error"] as const;
export const STATUSES = ["alive", "not-spawned", "despawned"] as const;

/** A row's position is `presence * POSITIONS_PER_BUFFER + row`, where `presence` identifies its buffer. */
export const POSITIONS_PER_BUFFER = 0x40_0000;

/** Packs the indices of a query, one of its data terms and one of that term's fields into a single number. */
export function cellAddress(query: number, term: number, field: number): number {
  return (query << 10) | (term << 5) | field;
}

/**
 * A value of a component, resource or event. `given` is a bit mask of the fields that the mod set. It is sent only if
 * the type has an asset among its defaults, because a default asset belongs to the mod that defined the type.
 */
export type WireValue = [type: number, cells: readonly FieldCell[], given?: number];
/**
 * The short form of a spawn command: the entity, and then each type's number followed by its leading cells, or by 0 for
 * none. The remaining cells take their defaults. If the command has an `owner`, that comes last.
 */
export type WireSpawn = [entity: number, ...typesAndCells: (number | readonly FieldCell[])[]];
export type WireOutcome = [commands: unknown[], output?: unknown];
export type WireChunk = [presence: number, count: number, isNewBuffer: boolean, spans: number[] | null];
export type WireFilter = [term: string, typeOrFilters: number | WireFilter[]];

export interface WireRoutine {
  readonly number: number;
  readonly label: string;
  readonly credit?: string;
  readonly exclusive: boolean;
  readonly queries: [
    data: [term: "read" | "write" | "has", type: number, optional: boolean][],
    filters: WireFilter[],
  ][];
  readonly readers: [type: number, phase: number][];
}

export interface WireType {
  readonly kind: Kind;
  readonly id: string;
  readonly name: string;
  readonly fields: [name: string, field: WireField][];
  readonly immutable?: boolean;
  readonly managed?: boolean;
  readonly ignoredByClones?: boolean;
  readonly disabling?: boolean;
  readonly requires?: WireValue[];
  readonly propagate?: [along: number, auto: boolean];
  readonly link?: {
    readonly inverse: { readonly id: string; readonly name: string };
    readonly oneToOne: boolean;
    readonly linkedDespawn: boolean;
    readonly acyclic: boolean;
  };
}
