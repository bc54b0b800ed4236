/** Boots QuickJS, and creates the long-lived values ("roots") that the host keeps in a guest's heap. */
import { GUEST_STACK_BYTES } from "./limits.ts";
import type { QuickJsInstance } from "./quickjs_instance.ts";
import { type Handle, RuntimeOffset, STRIP_SOURCE, VALUE_BYTES } from "./quickjs.ts";

/** The most arguments that the host passes to a function of the guest. */
export const MAX_ARGUMENTS = 4;

/** A transfer would free the memory of a shared buffer while the host still writes to it. */
const PRELUDE = `
  delete ArrayBuffer.prototype.transfer;
  delete ArrayBuffer.prototype.transferToFixedLength;
  globalThis`;

/** This runs in the guest and on its fuel, because reading what was thrown can run the guest's getters. */
const READ_MESSAGE = `(thrown) => {
  if (typeof thrown !== "object" || thrown === null) return String(thrown);
  if (typeof thrown.message !== "string") return JSON.stringify(thrown);
  return thrown.name && thrown.name !== "Error" ? thrown.name + ": " + thrown.message : thrown.message || "Error";
}`;

/** The addresses of all that the host keeps in a guest's heap. They are the same in every sandbox. */
export interface Roots {
  readonly runtime: number;
  readonly context: number;
  readonly undefined: Handle;
  readonly global: Handle;
  /** The string "__guest", and the value that the last script left under that name. */
  readonly guestKey: Handle;
  readonly guest: Handle;
  /** Built-ins, as they were before the guest could replace them. */
  readonly stringFunction: Handle;
  readonly errorFunction: Handle;
  readonly readMessage: Handle;
  /** Scratch space for a few values and an argument list. QuickJS copies both as a call starts, so calls can nest. */
  readonly slots: number;
  readonly argumentList: number;
  /** An out-parameter in which QuickJS writes the context of the job that it ran. */
  readonly jobContext: number;
}

/** Starts QuickJS in an instance that has not run anything yet. */
export function boot(instance: QuickJsInstance): Roots {
  const { functions, memory } = instance;
  functions.initialize();
  const runtime = functions.newRuntime();
  functions.setMaxStackSize(runtime, GUEST_STACK_BYTES);
  memory.words[(runtime + RuntimeOffset.rejectionTracker) >> 2] = instance.rejectionTracker;
  // Otherwise each function keeps its source text for `toString`, including that of every function nested in it.
  memory.bytes[runtime + RuntimeOffset.stripFlags] = STRIP_SOURCE;
  const allIntrinsics = 0;
  const context = functions.newContext(runtime, allIntrinsics);

  const evaluate = (code: string): Handle => instance.evaluate(context, code, "sandbox");
  const global = evaluate(PRELUDE);
  functions.setProperty(context, global, evaluate('"__host"'), functions.newFunction(context, 0, 0, 0, 1));
  return {
    runtime,
    context,
    undefined: functions.getUndefined(),
    global,
    guestKey: evaluate('"__guest"'),
    guest: evaluate("undefined"),
    stringFunction: evaluate("String"),
    errorFunction: evaluate("Error"),
    readMessage: evaluate(READ_MESSAGE),
    slots: functions.malloc(MAX_ARGUMENTS * VALUE_BYTES),
    argumentList: functions.malloc(MAX_ARGUMENTS * 4),
    jobContext: functions.malloc(4),
  };
}
