/** The error that the ECS throws, and the functions that describe bad arguments and check options for it. */

/** What went wrong, for code that handles some failures and not others. */
export type EcsErrorCode =
  /** A definition, value or argument is malformed. */
  | "invalid"
  /** The entity's id was allocated, but it has not been spawned yet. */
  | "not-spawned"
  /** The entity is gone, or never existed. */
  | "despawned"
  /** The entity is alive, but the query does not match it. */
  | "mismatch"
  /** A resource, component, system or single match was needed, and there is none. */
  | "missing"
  /** One match was needed, and there are several. */
  | "several"
  /** Data was accessed in a way, or at a time, that its declaration does not allow. */
  | "access"
  /** Required components, system orderings, relationships or calls form a cycle. */
  | "cycle"
  /** A documented limit was exceeded. */
  | "limit";

/**
 * A misuse of the ECS. The message gives the failed action, and then the actual state.
 *
 * @example
 * ```ts
 * try {
 *   mod.entity(entity).insert(Shield({ seconds: 2 }));
 * } catch (error) {
 *   if (!(error instanceof EcsError && error.code === "despawned")) throw error;
 * }
 * ```
 */
export class EcsError extends Error {
  /** Always `"EcsError"`. */
  override readonly name = "EcsError";
  /** The kind of error. Test this in code, rather than the message. */
  readonly code: EcsErrorCode;

  /** Creates an error with a code and a message. */
  constructor(code: EcsErrorCode, message: string) {
    super(message);
    this.code = code;
  }
}

/** A short description of any value, for an error message. */
export function describe(value: unknown): string {
  if (typeof value === "string") {
    return value.length > 40 ? `a string of ${value.length} characters` : JSON.stringify(value);
  }
  if (typeof value === "function") return value.name ? `the function ${value.name}` : "a function";
  if (Array.isArray(value)) {
    const flat = value.length <= 4 && value.every((item) => !Array.isArray(item));
    return flat ? `[${value.map(describe).join(", ")}]` : `a list of ${value.length} items`;
  }
  return typeof value === "object" && value !== null ? "an object" : String(value);
}

/** Throws if the options have a key outside `known`, since a misspelt option would otherwise be silently ignored. */
export function checkKeys(action: string, options: unknown, known: readonly string[]): void {
  if (typeof options !== "object" || options === null) {
    throw new EcsError("invalid", `Cannot ${action}: expected an object, got ${describe(options)}`);
  }
  for (const key in options) {
    if (!known.includes(key)) {
      throw new EcsError("invalid", `Cannot ${action}: there is no option "${key}". Use ${known.join(", ")}`);
    }
  }
}
