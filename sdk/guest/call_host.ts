/** The guest's wrappers around `__host`, the one function through which it calls the host. */
import { EcsError, type EcsErrorCode } from "../../engine/ecs/mod.ts";
import { type HostOp, RETHROW } from "./protocol.ts";

declare function __host(op: HostOp, a?: number, b?: number, text?: string): unknown;

/** What the last failed routine threw. If the mod called that routine directly, the caller catches this same value. */
export const lastFailure: { thrown?: unknown } = {};

/** Calls the host. An error from the host arrives as `code|message`, and is rethrown as an `EcsError`. */
export function callHost<T>(op: HostOp, a?: number, b?: number, text?: string): T {
  try {
    return __host(op, a, b, text) as T;
  } catch (error) {
    const [, code, message] = /^([a-z-]+)\|(.*)$/s.exec((error as Error).message) ?? [];
    throw code === RETHROW ? lastFailure.thrown : code ? new EcsError(code as EcsErrorCode, message) : error;
  }
}

/** Calls the host and parses its reply as JSON. Returns undefined if there is no reply. */
export function callHostJson<T>(op: HostOp, a?: number, b?: number, text?: string): T {
  const reply = callHost<string | undefined>(op, a, b, text);
  return reply === undefined ? undefined as T : JSON.parse(reply);
}
