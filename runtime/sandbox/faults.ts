import { GuestError, Refusal } from "./errors.ts";
import type { Machine } from "./machine.ts";
import type { Handle } from "./quickjs.ts";
import type { Values } from "./values.ts";

const MAX_MESSAGE_LENGTH = 2000;
const MAX_STACK_LENGTH = 8000;

/** Carries errors across the boundary, and keeps the promises that were rejected with nobody listening. */
export class Faults {
  readonly #machine: Machine;
  readonly #values: Values;
  readonly #rejected = new Map<bigint, Handle>();

  constructor(machine: Machine, values: Values) {
    this.#machine = machine;
    this.#values = values;
  }

  /** Throws an `Error` in the guest. The host's function must return the result. */
  raise(message: string): Handle {
    const text = this.#values.newString(message.slice(0, MAX_MESSAGE_LENGTH));
    const error = this.#values.call(this.#machine.roots.errorFunction, text);
    this.#values.free(text);
    if (this.#values.isException(error)) return error;
    const exception = this.#machine.functions.throw(this.#machine.roots.context, error);
    this.#values.free(error);
    return exception;
  }

  /** What a call returned or threw. Frees the handle. */
  outcome(result: Handle): number | string | undefined | GuestError {
    if (this.#values.isException(result)) return this.describe(this.#takeException(result));
    try {
      return this.#values.take(result);
    } catch (error) {
      if (error instanceof Refusal) return new GuestError(error.message, "");
      throw error;
    }
  }

  /** Frees the handle. */
  describe(thrown: Handle): GuestError {
    const message = this.#text(this.#values.call(this.#machine.roots.readMessage, thrown)) ??
      // Where the stack is all but full, there is no room to call anything.
      this.#property(thrown, "message") ?? "a value that cannot be shown";
    const stack = this.#property(thrown, "stack") ?? "";
    this.#values.free(thrown);
    return new GuestError(message.slice(0, MAX_MESSAGE_LENGTH), stack.slice(0, MAX_STACK_LENGTH));
  }

  trackRejection(promise: bigint, handled: boolean): void {
    const held = this.#rejected.get(promise);
    if (held !== undefined) this.#values.free(held);
    if (handled) this.#rejected.delete(promise);
    else this.#rejected.set(promise, this.#values.hold(promise));
  }

  get hasRejections(): boolean {
    return this.#rejected.size > 0;
  }

  /** The earliest rejection that is still unhandled. The rest are dropped. */
  takeRejection(): GuestError {
    const [first] = this.#rejected.values();
    const error = this.describe(this.#machine.functions.promiseResult(this.#machine.roots.context, first));
    for (const promise of this.#rejected.values()) this.#values.free(promise);
    this.#rejected.clear();
    return error;
  }

  /** For when the heap that the handles point into has been replaced. */
  forgetRejections(): void {
    this.#rejected.clear();
  }

  #takeException(result: Handle): Handle {
    const thrown = this.#machine.functions.takeException(this.#machine.roots.context, result);
    this.#values.free(result);
    return thrown;
  }

  #property(object: Handle, name: string): string | undefined {
    const key = this.#values.newString(name);
    const result = this.#machine.functions.getProperty(this.#machine.roots.context, object, key);
    this.#values.free(key);
    return this.#text(result);
  }

  #text(result: Handle): string | undefined {
    if (this.#values.isException(result)) return void this.#values.free(this.#takeException(result));
    const text = this.outcome(result);
    return typeof text === "string" ? text : undefined;
  }
}
