import type { RoutineInstance } from "./routine_instance.ts";

/** Watches over code that is not trusted, such as a mod. The world reports to it, and it never throws. */
export interface Supervisor {
  readonly limits: { readonly entities: number; readonly archetypes: number; readonly systems: number };
  /** The world did work for the author. A unit of fuel is about 5 ns. */
  charge(fuel: number): void;
  /** One of the author's routines threw. */
  reportThrow(error: unknown, label: string): void;
  /** The author passed a limit, and must be retired. */
  reportLimitExceeded(reason: string): void;
  log(level: "warn" | "error", text: string): void;
  /** Copies all that the author keeps outside the world. */
  capture(): { readonly bytes: number; restore(): void };
}

/** Whoever a routine or entity belongs to: the program itself, or a mod. */
export class Author {
  entities = 0;
  archetypes = 0;
  /** None of a retired author's routines or commands runs again. */
  retired = false;
  errorHandler: RoutineInstance | undefined;
  readonly scope: RunScope = { author: this, credit: "" };

  constructor(readonly name: string, public supervisor?: Supervisor) {}
}

/** On whose behalf something runs. A routine that another starts inherits it. */
export interface RunScope {
  readonly author: Author;
  readonly credit: string;
}

/** What host work costs an author, in fuel. */
export const FUEL_COST = {
  command: 100,
  component: 20,
  /** Setting up a routine's context and queries. */
  routine: 1_000,
  call: 100,
  /** Visiting one entity or archetype in a search. */
  visit: 4,
} as const;
