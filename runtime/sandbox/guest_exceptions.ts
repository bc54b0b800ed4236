/** Converts exceptions between the guest and the host, and tracks the guest's unhandled promise rejections. */
import { GuestError, HostCallError } from "./errors.ts";
import type { QuickJsInstance } from "./quickjs_instance.ts";
import type { Handle } from "./quickjs.ts";
import type { GuestValues } from "./guest_values.ts";

const MAX_MESSAGE_LENGTH = 2000;
const MAX_STACK_LENGTH = 8000;

export class GuestExceptions {
  readonly #instance: QuickJsInstance;
  readonly #values: GuestValues;
  readonly #rejected = new Map<bigint, Handle>();

  constructor(instance: QuickJsInstance, values: GuestValues) {
    this.#instance = instance;
    this.#values = values;
  }

  /** Throws an `Error` in the guest. The host function that QuickJS called must return the resulting handle. */
  raise(message: string): Handle {
    const text = this.#values.newString(message.slice(0, MAX_MESSAGE_LENGTH));
    const error = this.#values.call(this.#instance.roots.errorFunction, text);
    this.#values.free(text);
    if (this.#values.isException(error)) return error;
    const exception = this.#instance.functions.throw(this.#instance.roots.context, error);
    this.#values.free(error);
    return exception;
  }

  /** Reads what a call returned or threw, and frees the handle. */
  takeResult(result: Handle): number | string | undefined | GuestError {
    if (this.#values.isException(result)) return this.describe(this.#takeException(result));
    try {
      return this.#values.take(result);
    } catch (error) {
      if (error instanceof HostCallError) return new GuestError(error.message, "");
      throw error;
    }
  }

  /** Converts a thrown value to a `GuestError`, and frees the handle. */
  describe(thrown: Handle): GuestError {
    const message = this.#text(this.#values.call(this.#instance.roots.readMessage, thrown)) ??
      // When the stack is almost full, the call above fails, so read the property directly.
      this.#property(thrown, "message") ?? "a value that cannot be shown";
    const stack = this.#property(thrown, "stack") ?? "";
    this.#values.free(thrown);
    return new GuestError(message.slice(0, MAX_MESSAGE_LENGTH), stack.slice(0, MAX_STACK_LENGTH));
  }

  trackRejection(promise: bigint, handled: boolean): void {
    const held = this.#rejected.get(promise);
    if (held !== undefined) this.#values.free(held);
    if (handled) this.#rejected.delete(promise);
    else this.#rejected.set(promise, this.#values.retain(promise));
  }

  get hasRejections(): boolean {
    return this.#rejected.size > 0;
  }

  /** The earliest rejection that is still unhandled. The rest are dropped. */
  takeRejection(): GuestError {
    const [first] = this.#rejected.values();
    const error = this.describe(this.#instance.functions.promiseResult(this.#instance.roots.context, first));
    for (const promise of this.#rejected.values()) this.#values.free(promise);
    this.#rejected.clear();
    return error;
  }

  /** Drops the handles without freeing them. Call it after a restore, which replaces the heap that they point into. */
  forgetRejections(): void {
    this.#rejected.clear();
  }

  #takeException(result: Handle): Handle {
    const thrown = this.#instance.functions.takeException(this.#instance.roots.context, result);
    this.#values.free(result);
    return thrown;
  }

  #property(object: Handle, name: string): string | undefined {
    const key = this.#values.newString(name);
    const result = this.#instance.functions.getProperty(this.#instance.roots.context, object, key);
    this.#values.free(key);
    return this.#text(result);
  }

  #text(result: Handle): string | undefined {
    if (this.#values.isException(result)) return void this.#values.free(this.#takeException(result));
    const text = this.takeResult(result);
    return typeof text === "string" ? text : undefined;
  }
}
