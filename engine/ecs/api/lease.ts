import { EcsError } from "../error.ts";

/** Says whether a routine is running, and collects whatever has lent it views that must expire when it returns. */
export interface Lease {
  readonly label: string;
  running: boolean;
  readonly lenders: { recall(): void }[];
}

/** The error for using a part of a context too late. */
export function usedTooLate(what: string, { label }: Lease): EcsError {
  return new EcsError(
    "access",
    `Cannot use ${what}: ${label} has returned. Use the context of the code that is running`,
  );
}
