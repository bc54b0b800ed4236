/**
 * The benchmark's baseline, with no ECS: the same loops over plain typed arrays, as an upper bound for the three cases
 * that only iterate.
 */
import { type Implementation, SIMPLE_ARCHETYPES, SIMPLE_SWAPS, sum, times } from "./cases.ts";

function doubleAll(columns: Int32Array[]) {
  for (const value of columns) {
    for (let i = 0, count = value.length; i < count; i++) value[i] *= 2;
  }
}

export const implementation: Implementation = {
  packed() {
    const columns = times(5, () => new Int32Array(1000).fill(1));
    return { steps: [() => doubleAll(columns)], sums: () => columns.map(sum) };
  },
  simple() {
    const tables = SIMPLE_ARCHETYPES.map((members) =>
      times(5, (at) => new Int32Array(members.includes(at) ? 1000 : 0).fill(at + 1))
    );
    const pairs = SIMPLE_SWAPS.flatMap(([first, second]) =>
      tables.map((table) => ({ a: table[first], b: table[second] }))
    )
      .filter(({ a, b }) => a.length > 0 && b.length > 0);
    const swap = () => {
      for (const { a, b } of pairs) {
        for (let i = 0, count = a.length; i < count; i++) {
          const kept = a[i];
          a[i] = b[i];
          b[i] = kept;
        }
      }
    };
    return { steps: [swap], sums: () => times(5, (at) => sum(tables.map((table) => sum(table[at])))) };
  },
  fragmented() {
    const [own, data] = times(2, () => times(26, () => new Int32Array(100).fill(1)));
    const columns = [...data, own[25]];
    return { steps: [() => doubleAll(columns)], sums: () => [...own.map(sum), sum(data.map(sum))] };
  },
};
