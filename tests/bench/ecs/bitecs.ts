/** The ECS benchmark's cases, implemented with bitECS. */
import { addComponent, addEntity, createWorld, query, removeComponent, removeEntity } from "bitecs";
import { type Implementation, SIMPLE_ARCHETYPES, SIMPLE_SWAPS, sum, times } from "./cases.ts";

function setUp(count: number) {
  const world = createWorld();
  const types = times(count, () => ({ value: new Int32Array(8192) }));
  const add = (entity: number, at: number, value: number) => {
    addComponent(world, entity, types[at]);
    types[at].value[entity] = value;
    return entity;
  };
  const double = (at: number) => {
    const { value } = types[at];
    const entities = query(world, [types[at]]);
    for (let i = 0; i < entities.length; i++) value[entities[i]] *= 2;
  };
  const sums = () => types.map((type) => sum(Array.from(query(world, [type]), (entity) => type.value[entity])));
  return { world, types, add, double, sums };
}

export const implementation: Implementation = {
  packed() {
    const { world, add, double, sums } = setUp(5);
    for (const entity of times(1000, () => addEntity(world))) times(5, (at) => add(entity, at, 1));
    return { steps: [() => [0, 1, 2, 3, 4].forEach(double)], sums };
  },
  simple() {
    const { world, types, add, sums } = setUp(5);
    for (const members of SIMPLE_ARCHETYPES) {
      for (const entity of times(1000, () => addEntity(world))) for (const at of members) add(entity, at, at + 1);
    }
    const swap = ([first, second]: number[]) => {
      const [a, b] = [types[first].value, types[second].value];
      const entities = query(world, [types[first], types[second]]);
      for (let i = 0; i < entities.length; i++) {
        const entity = entities[i];
        const kept = a[entity];
        a[entity] = b[entity];
        b[entity] = kept;
      }
    };
    return { steps: [() => SIMPLE_SWAPS.forEach(swap)], sums };
  },
  fragmented() {
    const { world, add, double, sums } = setUp(27);
    times(26, (at) => times(100, () => add(add(addEntity(world), at, 1), 26, 1)));
    return { steps: [() => [26, 25].forEach(double)], sums };
  },
  cycle() {
    const { world, add, sums } = setUp(1);
    const entities: number[] = [];
    const spawn = () => {
      for (let i = 0; i < 1000; i++) entities[i] = add(addEntity(world), 0, 1);
    };
    return { steps: [spawn, () => entities.forEach((entity) => removeEntity(world, entity))], sums };
  },
  addRemove() {
    const { world, types, add, sums } = setUp(2);
    const entities = times(1000, () => add(addEntity(world), 0, 1));
    const remove = () => entities.forEach((entity) => removeComponent(world, entity, types[1]));
    return { steps: [() => entities.forEach((entity) => add(entity, 1, 1)), remove], sums };
  },
};
