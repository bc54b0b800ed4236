/** An assertion that compares numbers, and objects of numbers, within a tolerance. */
import assert from "node:assert/strict";

/** Like `deepEqual`, but numbers may differ by `tolerance`, and `actual` may have more keys than `expected`. */
export function assertNear(actual: unknown, expected: unknown, tolerance = 1e-9): void {
  const matches = (a: unknown, b: unknown): boolean => {
    if (typeof a === "number" && typeof b === "number") return a === b || Math.abs(a - b) <= tolerance;
    if (typeof a !== "object" || typeof b !== "object" || !a || !b) return a === b;
    if (Array.isArray(b) && (a as unknown[]).length !== b.length) return false;
    return Object.entries(b).every(([key, value]) => matches(Reflect.get(a, key), value));
  };
  assert.ok(matches(actual, expected), `${JSON.stringify(actual)} is not near ${JSON.stringify(expected)}`);
}
