/**
 * What the guest and the host say to each other. A call is an operation, two numbers and an optional text. Component
 * data goes through shared buffers, and all else is JSON in which a type is a number that the host has given out.
 *
 * @module
 */
import type { FieldCell, Kind } from "../../engine/ecs/internal.ts";
import type { WireField } from "./wire_fields.ts";

/** What the host asks of the guest. */
export const enum GuestOp {
  /** Starts a round. The text is the mod's id. */
  Begin,
  /** Runs routine `a` at tick `b`, with the text as its input. Gives nothing, {@link SKIPPED} or a {@link WireOutcome}. */
  Run,
  /** Forgets the routines that the text lists. */
  Release,
}

/** What the guest asks of the host. Queries and readers are numbered as the running routine declared them. */
export const enum HostOp {
  /** Gives the match's seed. */
  Seed,
  /** Logs `b` characters of the text at level `a`, an index into {@link LOG_LEVELS}. The rest is an error's stack. */
  Log,
  /** Gives the number of the type that the text's `[id, signature]` names, or -1. `a` is 1 if the mod defined it. */
  FindType,
  /** Registers the text's {@link WireType}, and gives its number. */
  DefineType,
  /** Gives type `a` the routines in the text: its clone function, and then a hook for each phase. */
  AttachRoutines,
  /** Gives the {@link WireType} of the id in the text, with its number, or nothing. */
  DescribeType,
  Allocate,
  /** Gives `a` ids. */
  AllocateMany,
  /** Carries out the text's command at once, and gives its output. */
  Apply,
  /** Gives the status of entity `a`, as an index into {@link STATUSES}. */
  Status,
  /** Gives the cells of type `b` on entity `a`, or of a resource if `a` is 0. */
  Read,
  Has,
  /** Gives the ids of the components of entity `a`. */
  ComponentsOf,
  /** Gives the entities that relationship `b` leads to from entity `a`, in the text's direction. */
  Walk,
  CreditOf,
  Hash,
  /** Calls a service with the text's `[name, input]`. */
  Request,
  /** Gives the number of matches of query `a`. */
  Count,
  /** Copies every row of query `a`. Gives {@link WireChunk}s, or nothing if they are as before. `b` is "exposed". */
  Pull,
  /** Copies the row of entity `b` in query `a`. Gives its position, or -1, or `-2 - position` if its buffer is new. */
  Locate,
  /** Gives the buffer of query `a` for the rows with presence `b`. */
  Buffer,
  /** Gives the string or list at {@link cellAddress} `a` and position `b`. */
  ReadCell,
  /** Stages the text as that string or list. */
  WriteCell,
  /** Gives the number of unread events of reader `a`. */
  CountEvents,
  TakeEvents,
  /** Gives the value of the setting that the text's `[name, type]` asks for. */
  Setting,
  /** Gives what is stored under the text, or nothing. */
  StorageGet,
  StorageKeys,
  /** Stores the text's `[key, JSON text]`, or deletes the key if that is null. */
  StorageSet,
}

/** The routine that runs the mod's own set-up. */
export const SETUP_ROUTINE = 0;
/** What {@link GuestOp.Run} gives if a run condition did not hold. */
export const SKIPPED = 0;
/** Stands in for an error's code when a routine that the guest called directly has thrown. */
export const RETHROW = "rethrow";

export const LOG_LEVELS = ["debug", "info", "warn", "error"] as const;
export const STATUSES = ["alive", "not-spawned", "despawned"] as const;

/** A row's position is `presence * POSITIONS + row`. */
export const POSITIONS_PER_BUFFER = 0x40_0000;

/** Names one field of one data term of one query. */
export function cellAddress(query: number, term: number, field: number): number {
  return (query << 10) | (term << 5) | field;
}

/** `given` comes with a type that has an asset among its defaults, since that belongs to the type's own mod. */
export type WireValue = [type: number, cells: readonly FieldCell[], given?: number];
/** The short form of a spawn: the entity, and then each type with its first cells, or 0. The rest are defaults. */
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
  readonly requires?: WireValue[];
  readonly propagate?: [along: number, auto: boolean];
  readonly link?: {
    readonly inverse: { readonly id: string; readonly name: string };
    readonly oneToOne: boolean;
    readonly linkedDespawn: boolean;
    readonly acyclic: boolean;
  };
}
