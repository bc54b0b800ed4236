/**
 * The ECS benchmark's cases, implemented with piecs. It stores no component data, so this file keeps the arrays.
 * Entities are made from prefabricated archetypes, as its manual advises.
 */
import { createEntitySystem, World } from "piecs";
import { type Implementation, SIMPLE_ARCHETYPES, SIMPLE_SWAPS, sum, times } from "./cases.ts";

function setUp(count: number) {
  const world = new World();
  const types = times(count, () => ({ id: world.createComponentId(), value: new Int32Array(8192) }));
  const spawn = (count: number, members: number[], valueOf = (_at: number) => 1) => {
    const archetype = world.prefabricate(members.map((at) => types[at]));
    const entities = times(count, () => world.createEntity(archetype));
    for (const at of members) for (const entity of entities) types[at].value[entity] = valueOf(at);
    return entities;
  };
  const doubling = (at: number) => {
    const { value } = types[at];
    world.registerSystem(createEntitySystem((entities) => {
      for (let i = 0, count = entities.length; i < count; i++) value[entities[i]] *= 2;
    }, (query) => query.every(types[at])));
  };
  const living = () => times(8192, (entity) => entity).filter((entity) => world.hasEntity(entity));
  const sums = () =>
    types.map((type) => sum(living().filter((it) => world.hasComponent(it, type)).map((it) => type.value[it])));
  return { world, types, spawn, doubling, sums };
}

export const implementation: Implementation = {
  packed() {
    const { world, spawn, doubling, sums } = setUp(5);
    times(5, doubling);
    world.initialize();
    spawn(1000, [0, 1, 2, 3, 4]);
    return { steps: [() => world.update()], sums };
  },
  simple() {
    const { world, types, spawn, sums } = setUp(5);
    for (const [first, second] of SIMPLE_SWAPS) {
      const [a, b] = [types[first].value, types[second].value];
      world.registerSystem(createEntitySystem((entities) => {
        for (let i = 0, count = entities.length; i < count; i++) {
          const entity = entities[i];
          const kept = a[entity];
          a[entity] = b[entity];
          b[entity] = kept;
        }
      }, (query) => query.every(types[first], types[second])));
    }
    world.initialize();
    for (const members of SIMPLE_ARCHETYPES) spawn(1000, members, (at) => at + 1);
    return { steps: [() => world.update()], sums };
  },
  fragmented() {
    const { world, spawn, doubling, sums } = setUp(27);
    [26, 25].forEach(doubling);
    world.initialize();
    times(26, (at) => spawn(100, [at, 26]));
    return { steps: [() => world.update()], sums };
  },
  cycle() {
    const { world, types: [A], sums } = setUp(1);
    const archetype = world.prefabricate([A]);
    world.initialize();
    const entities: number[] = [];
    const spawn = () => {
      for (let i = 0; i < 1000; i++) A.value[entities[i] = world.createEntity(archetype)] = 1;
    };
    const despawn = () => {
      for (let i = 999; i >= 0; i--) world.deleteEntity(entities[i]);
    };
    return { steps: [spawn, despawn], sums };
  },
  addRemove() {
    const { world, types: [, B], spawn, sums } = setUp(2);
    world.initialize();
    const entities = spawn(1000, [0]);
    const add = () => {
      for (let i = 999; i >= 0; i--) {
        world.addComponent(entities[i], B.id);
        B.value[entities[i]] = 1;
      }
    };
    const remove = () => {
      for (let i = 0; i < 1000; i++) world.removeComponent(entities[i], B.id);
    };
    return { steps: [add, remove], sums };
  },
};
