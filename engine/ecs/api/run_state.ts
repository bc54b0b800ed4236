import { EcsError } from "../error.ts";

/** Says whether a routine is running, and collects whatever has lent it views that must expire when it returns. */
export interface RunState {
  readonly label: string;
  running: boolean;
  readonly viewCaches: { expireViews(): void }[];
}

/** The error for using a part of a context too late. */
export function usedAfterRunError(what: string, { label }: RunState): EcsError {
  return new EcsError(
    "access",
    `Cannot use ${what}: ${label} has returned. Use the context of the code that is running`,
  );
}
