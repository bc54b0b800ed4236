/**
 * The ECS benchmark's cases, implemented with miniplex. Its components are properties, so each loop is written out: a
 * computed property name would slow it unfairly.
 */
import { World } from "miniplex";
import { type Implementation, SIMPLE_ARCHETYPES, sum, times } from "./cases.ts";

const NAMES = [..."ABCDEFGHIJKLMNOPQRSTUVWXYZ", "Data"];

function setUp(count: number) {
  const world = new World<Record<string, number>>();
  const queries = NAMES.slice(0, count).map((name) => world.with(name).connect());
  const sums = () => queries.map(({ entities }, at) => sum(entities.map((entity) => entity[NAMES[at]])));
  return { world, queries, sums };
}

export const implementation: Implementation = {
  packed() {
    const { world, queries: [a, b, c, d, e], sums } = setUp(5);
    times(1000, () => world.add({ A: 1, B: 1, C: 1, D: 1, E: 1 }));
    const double = () => {
      for (const entity of a.entities) entity.A *= 2;
      for (const entity of b.entities) entity.B *= 2;
      for (const entity of c.entities) entity.C *= 2;
      for (const entity of d.entities) entity.D *= 2;
      for (const entity of e.entities) entity.E *= 2;
    };
    return { steps: [double], sums };
  },
  simple() {
    const { world, sums } = setUp(5);
    for (const members of SIMPLE_ARCHETYPES) {
      times(1000, () => world.add(Object.fromEntries(members.map((at) => [NAMES[at], at + 1]))));
    }
    const [ab, cd, ce] = ["AB", "CD", "CE"].map((names) => world.with(...names).connect());
    const swap = () => {
      let kept;
      for (const entity of ab.entities) kept = entity.A, entity.A = entity.B, entity.B = kept;
      for (const entity of cd.entities) kept = entity.C, entity.C = entity.D, entity.D = kept;
      for (const entity of ce.entities) kept = entity.C, entity.C = entity.E, entity.E = kept;
    };
    return { steps: [swap], sums };
  },
  fragmented() {
    const { world, queries, sums } = setUp(27);
    times(26, (at) => times(100, () => world.add({ [NAMES[at]]: 1, Data: 1 })));
    const double = () => {
      for (const entity of queries[26].entities) entity.Data *= 2;
      for (const entity of queries[25].entities) entity.Z *= 2;
    };
    return { steps: [double], sums };
  },
  cycle() {
    const { world, sums } = setUp(1);
    const entities: Record<string, number>[] = [];
    const spawn = () => {
      for (let i = 0; i < 1000; i++) entities[i] = world.add({ A: 1 });
    };
    return { steps: [spawn, () => entities.forEach((entity) => world.remove(entity))], sums };
  },
  addRemove() {
    const { world, sums } = setUp(2);
    const entities = times(1000, () => world.add({ A: 1 }));
    const add = () => entities.forEach((entity) => world.addComponent(entity, "B", 1));
    return { steps: [add, () => entities.forEach((entity) => world.removeComponent(entity, "B"))], sums };
  },
};
