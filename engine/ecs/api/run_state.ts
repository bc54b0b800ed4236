/** Tracks whether a routine is running, so that its queries, commands and views cannot be used after it returns. */
import { EcsError } from "../error.ts";

/** The state that the parts of one routine's context share. */
export interface RunState {
  readonly label: string;
  running: boolean;
  /** The caches that have given out views in this run, which must expire when it returns. */
  readonly viewCaches: { expireViews(): void }[];
}

/** The error for using a part of a context after its routine has returned. */
export function usedAfterRunError(what: string, { label }: RunState): EcsError {
  return new EcsError(
    "access",
    `Cannot use ${what}: ${label} has returned. Use the context of the code that is running`,
  );
}
