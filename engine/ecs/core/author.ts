/**
 * Authors, which are the program or mod that owns a routine or entity, and the supervisor and fuel costs that limit a
 * mod's work.
 */
import type { RoutineInstance } from "./routine_instance.ts";

/** Meters and limits untrusted code, such as a mod. The world reports to it, and its methods never throw. */
export interface Supervisor {
  readonly limits: { readonly entities: number; readonly archetypes: number; readonly systems: number };
  /**
   * Charges for work that the world did for the author, or that the author's entities and events made for the `burdened`
   * author. A unit of fuel is about 5 ns.
   */
  charge(fuel: number, burdened?: Author): void;
  /** One of the author's routines threw. */
  reportThrow(error: unknown, label: string): void;
  /** The author exceeded a limit, and must be retired. */
  reportLimitExceeded(reason: string): void;
  log(level: "warn" | "error", text: string): void;
  /** Logs a warning, unless one with this key has been logged in this world. */
  warnOnce(key: string, text: string): void;
  /**
   * The author's running routine is working on `count` things that belong to `owner`, who has `total` such things in
   * the world. If that total is excessive, `owner` may be charged for the routine's work.
   */
  noteHandled(owner: Author, count: number, total: number): void;
  /** Copies the state that the author keeps outside the world, for a snapshot. */
  capture(): { readonly bytes: number; restore(): void };
}

/** The owner of a routine or entity: the program itself, or a mod. */
export class Author {
  /** The number of its allocated and living entities. */
  entities = 0;
  /** The number of tables that it has caused to be created. */
  archetypes = 0;
  /** Whether it has been stopped. None of a retired author's routines or commands runs again. */
  retired = false;
  errorHandler: RoutineInstance | undefined;
  readonly scope: RunScope = { author: this, credit: "", routine: "" };

  constructor(readonly name: string, public supervisor?: Supervisor) {}
}

/** Whose code is running. A routine inherits the author and credit of the routine that starts it. */
export interface RunScope {
  readonly author: Author;
  readonly credit: string;
  /** The label of the routine, as in `system "sway"`. It is empty outside any routine. */
  readonly routine: string;
}

/** What the world's work costs an author, in fuel. */
export const FUEL_COST = {
  command: 100,
  component: 20,
  /** Setting up a routine's context and queries. */
  routine: 1_000,
  call: 100,
  /** Visiting one entity or archetype in a search. */
  visit: 4,
} as const;
