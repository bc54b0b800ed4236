/**
 * Routes errors and warnings to an author's error handler or supervisor, so that the current operation can still
 * finish.
 */
import type { ErrorInput } from "../api/routine_kinds.ts";
import { EcsError } from "../error.ts";
import type { Author } from "./author.ts";
import type { RoutineInstance } from "./routine_instance.ts";

export class ErrorReporter {
  readonly #onWarning: (message: string) => void;
  #unhandled: { readonly error: unknown } | undefined;

  constructor(onWarning: (message: string) => void) {
    this.#onWarning = onWarning;
  }

  warn({ supervisor }: Author, message: string): void {
    if (supervisor) supervisor.log("warn", message);
    else this.#onWarning(message);
  }

  /** Reports an error that a routine threw. */
  reportThrow(error: unknown, instance: RoutineInstance): void {
    const { author } = instance.scope;
    if (author.supervisor) author.supervisor.reportThrow(error, instance.routine.label);
    else this.reportFailure(author, error, instance === author.errorHandler);
  }

  /** Reports that one of the author's commands failed. */
  reportFailure(author: Author, error: unknown, handlerIsBroken: boolean = false): void {
    const message = error instanceof Error ? error.message : String(error);
    if (author.errorHandler && !handlerIsBroken) {
      author.errorHandler.call([error instanceof EcsError ? error.code : null, message] satisfies ErrorInput);
    } else if (author.supervisor) author.supervisor.log("error", message);
    else this.#unhandled ??= { error };
  }

  /** Throws the first unhandled error. The executor calls it once the world is consistent again. */
  rethrow(): void {
    const unhandled = this.#unhandled;
    if (!unhandled) return;
    this.#unhandled = undefined;
    throw unhandled.error;
  }
}
