/** Records the types that a mod's code defines, so that they can all be registered with the host during set-up. */
import type { AnyType } from "../../engine/ecs/internal.ts";

/** A type that the mod's own code has defined, and the stack at its definition. */
export interface DeclaredType {
  readonly type: AnyType;
  readonly stack: string | undefined;
}

/** In the order of definition. It stays empty outside a sandbox. */
export const declaredTypes: DeclaredType[] = [];

/** Records a definition, so that the host learns of it, and finds any conflict of ids, before the round starts. */
export function declareType<T extends AnyType>(type: T): T {
  if ("__host" in globalThis) declaredTypes.push({ type, stack: new Error().stack });
  return type;
}
