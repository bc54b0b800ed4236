/**
 * Routes errors and warnings to an author's error handler or supervisor, so that the current operation can still
 * finish.
 */
import type { ErrorInput } from "../api/routine_kinds.ts";
import { EcsError } from "../error.ts";
import type { Author, RunScope } from "./author.ts";
import type { RoutineInstance } from "./routine_instance.ts";

export class ErrorReporter {
  readonly #onWarning: (message: string) => void;
  readonly #warned = new Set<string>();
  #unhandled: { readonly error: unknown } | undefined;

  constructor(onWarning: (message: string) => void) {
    this.#onWarning = onWarning;
  }

  warn({ supervisor }: Author, message: string): void {
    if (supervisor) supervisor.log("warn", message);
    else this.#onWarning(message);
  }

  /** Warns of a likely mistake in the scope's routine. Later warnings with the same routine and key are dropped. */
  warnOnce({ author, routine }: RunScope, key: string, message: string): void {
    const [fullKey, text] = [`${routine} ${key}`, routine ? `In ${routine}: ${message}` : message];
    if (author.supervisor) author.supervisor.warnOnce(fullKey, text);
    else if (!this.#warned.has(fullKey)) {
      this.#warned.add(fullKey);
      this.#onWarning(text);
    }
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
