import { EcsError, type EcsErrorCode } from "../../engine/ecs/mod.ts";
import { type HostOp, RETHROW } from "./protocol.ts";

declare function __host(op: HostOp, a?: number, b?: number, text?: string): unknown;

/** What the routine that last failed threw, so that code which called it directly gets the very same value. */
export const lastFailure: { thrown?: unknown } = {};

/** Asks the host. Its refusal, which arrives as `code|message`, is thrown as the error that it was. */
export function callHost<T>(op: HostOp, a?: number, b?: number, text?: string): T {
  try {
    return __host(op, a, b, text) as T;
  } catch (error) {
    const [, code, message] = /^([a-z-]+)\|(.*)$/s.exec((error as Error).message) ?? [];
    throw code === RETHROW ? lastFailure.thrown : code ? new EcsError(code as EcsErrorCode, message) : error;
  }
}

/** Asks for an answer in JSON, or none. */
export function callHostJson<T>(op: HostOp, a?: number, b?: number, text?: string): T {
  const reply = callHost<string | undefined>(op, a, b, text);
  return reply === undefined ? undefined as T : JSON.parse(reply);
}
