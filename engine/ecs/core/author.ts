/**
 * Authors, which are the program or mod that owns a routine or entity, and the supervisor and fuel costs that limit a
 * mod's work.
 */
import type { RoutineInstance } from "./routine_instance.ts";

/** Meters and limits untrusted code, such as a mod. The world reports to it, and its methods never throw. */
export interface Supervisor {
  readonly limits: { readonly entities: number; readonly archetypes: number; readonly systems: number };
  /** Charges for work that the world did for the author. A unit of fuel is about 5 ns. */
  charge(fuel: number): void;
  /** One of the author's routines threw. */
  reportThrow(error: unknown, label: string): void;
  /** The author exceeded a limit, and must be retired. */
  reportLimitExceeded(reason: string): void;
  log(level: "warn" | "error", text: string): void;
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
  readonly scope: RunScope = { author: this, credit: "" };

  constructor(readonly name: string, public supervisor?: Supervisor) {}
}

/** The author and credit that code runs under. A routine inherits the scope of the routine that starts it. */
export interface RunScope {
  readonly author: Author;
  readonly credit: string;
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
