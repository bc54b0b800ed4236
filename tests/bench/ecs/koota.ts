/**
 * The ECS benchmark's cases, implemented with koota. It iterates with `useStores` and cached queries, which its manual
 * recommends where speed matters.
 */
import { createQuery, createWorld, type Entity, trait } from "koota";
import { type Implementation, SIMPLE_ARCHETYPES, SIMPLE_SWAPS, sum, times } from "./cases.ts";

function setUp(count: number) {
  const world = createWorld();
  const types = times(count, () => trait({ value: 0 }));
  const queries = types.map((type) => createQuery(type));
  const double = (at: number) =>
    world.query(queries[at]).useStores(([{ value }], entities) => {
      for (let i = 0; i < entities.length; i++) value[entities[i].id()] *= 2;
    });
  const sums = () => types.map((type) => sum(world.query(type).map((entity) => entity.get(type)!.value)));
  return { world, types, double, sums };
}

export const implementation: Implementation = {
  packed() {
    const { world, types, double, sums } = setUp(5);
    times(1000, () => world.spawn(...types.map((type) => type({ value: 1 }))));
    return { steps: [() => [0, 1, 2, 3, 4].forEach(double)], sums };
  },
  simple() {
    const { world, types, sums } = setUp(5);
    for (const members of SIMPLE_ARCHETYPES) {
      times(1000, () => world.spawn(...members.map((at) => types[at]({ value: at + 1 }))));
    }
    const pairs = SIMPLE_SWAPS.map(([first, second]) => createQuery(types[first], types[second]));
    const swap = (pair: (typeof pairs)[number]) =>
      world.query(pair).useStores(([{ value: a }, { value: b }], entities) => {
        for (let i = 0; i < entities.length; i++) {
          const id = entities[i].id();
          const kept = a[id];
          a[id] = b[id];
          b[id] = kept;
        }
      });
    return { steps: [() => pairs.forEach(swap)], sums };
  },
  fragmented() {
    const { world, types, double, sums } = setUp(27);
    times(26, (at) => times(100, () => world.spawn(types[at]({ value: 1 }), types[26]({ value: 1 }))));
    return { steps: [() => [26, 25].forEach(double)], sums };
  },
  cycle() {
    const { world, types: [A], sums } = setUp(1);
    const entities: Entity[] = [];
    const spawn = () => {
      for (let i = 0; i < 1000; i++) entities[i] = world.spawn(A({ value: 1 }));
    };
    return { steps: [spawn, () => entities.forEach((entity) => entity.destroy())], sums };
  },
  addRemove() {
    const { world, types: [A, B], sums } = setUp(2);
    const entities = times(1000, () => world.spawn(A({ value: 1 })));
    const add = () => entities.forEach((entity) => entity.add(B({ value: 1 })));
    return { steps: [add, () => entities.forEach((entity) => entity.remove(B))], sums };
  },
};
