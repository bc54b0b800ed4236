/**
 * The five cases of the public JavaScript ecs-benchmark. Every component has one number, `value`.
 *
 * - packed: 1,000 entities with A to E, all 1. A query for each doubles it.
 * - simple: 1,000 each of AB, ABC, ABCD and ABCE, with A to E at 1 to 5. Systems swap A with B, C with D, and C with E.
 * - fragmented: 100 entities of each of 26 components, all with Data, all 1. Queries double Data, and the 26th.
 * - cycle: spawn 1,000 entities with A at 1, and then despawn them.
 * - addRemove: add B at 1 to 1,000 entities that have A, and then remove it.
 */
export const CASES = ["packed", "simple", "fragmented", "cycle", "addRemove"] as const;

export const SIMPLE_ARCHETYPES = [[0, 1], [0, 1, 2], [0, 1, 2, 3], [0, 1, 2, 4]];
export const SIMPLE_SWAPS = [[0, 1], [2, 3], [2, 4]];

export interface Case {
  /** One operation runs each of these steps in turn. */
  steps: (() => void)[];
  /** For each component, the sum of its values over the entities that have it. */
  sums(): number[];
}

/** One library's implementation of the cases. */
export type Implementation = Partial<Record<(typeof CASES)[number], () => Case>>;

export function times<T>(count: number, make: (index: number) => T) {
  return Array.from({ length: count }, (_, index) => make(index));
}

export function sum(values: Iterable<number>) {
  return [...values].reduce((total, value) => total + value, 0);
}
