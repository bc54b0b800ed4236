/** The ECS benchmark's cases, implemented with Rockpool's ECS: once with single commands, and once with batches. */
import { defineComponent, type Entity, field, query, read, World, write } from "../../../engine/ecs/mod.ts";
import { type Implementation, SIMPLE_ARCHETYPES, SIMPLE_SWAPS, sum, times } from "./cases.ts";

function setUp(count: number) {
  const world = new World();
  const types = times(
    count,
    (index) =>
      defineComponent({
        id: `01KCY0BENCH${String(index).padStart(15, "0")}`,
        name: `C${index}`,
        fields: { value: field.i32() },
      }),
  );
  const sums = () => types.map((type) => sum(world.query(read(type)).map(([{ value }]) => value)));
  const doubling = (index: number) =>
    world.addSystem({
      name: `double ${index}`,
      queries: { all: query(write(types[index])) },
      run({ all }) {
        all.chunks((count, { value }) => {
          for (let i = 0; i < count; i++) value[i] *= 2;
        });
      },
    });
  return { world, types, sums, doubling };
}

export const single: Implementation = {
  packed() {
    const { world, types, sums, doubling } = setUp(5);
    world.spawnBatch(1000, types.map((type) => type({ value: 1 })));
    times(5, doubling);
    return { steps: [() => world.step()], sums };
  },
  simple() {
    const { world, types, sums } = setUp(5);
    for (const members of SIMPLE_ARCHETYPES) world.spawnBatch(1000, members.map((at) => types[at]({ value: at + 1 })));
    for (const [first, second] of SIMPLE_SWAPS) {
      world.addSystem({
        name: `swap ${first} ${second}`,
        queries: { pairs: query(write(types[first]), write(types[second])) },
        run({ pairs }) {
          pairs.chunks((count, { value: a }, { value: b }) => {
            for (let i = 0; i < count; i++) {
              const kept = a[i];
              a[i] = b[i];
              b[i] = kept;
            }
          });
        },
      });
    }
    return { steps: [() => world.step()], sums };
  },
  fragmented() {
    const { world, types, sums, doubling } = setUp(27);
    times(26, (at) => world.spawnBatch(100, [types[at]({ value: 1 }), types[26]({ value: 1 })]));
    [26, 25].forEach(doubling);
    return { steps: [() => world.step()], sums };
  },
  cycle() {
    const { world, types: [A], sums } = setUp(1);
    const entities: Entity[] = [];
    const spawn = () => {
      for (let i = 0; i < 1000; i++) entities[i] = world.spawn(A({ value: 1 }));
    };
    const despawn = () => {
      for (let i = 0; i < 1000; i++) world.entity(entities[i]).despawn();
    };
    return { steps: [spawn, despawn], sums };
  },
  addRemove() {
    const { world, types: [A, B], sums } = setUp(2);
    const entities = world.spawnBatch(1000, A({ value: 1 }));
    const add = () => {
      for (let i = 0; i < 1000; i++) world.entity(entities[i]).insert(B({ value: 1 }));
    };
    const remove = () => {
      for (let i = 0; i < 1000; i++) world.entity(entities[i]).remove(B);
    };
    return { steps: [add, remove], sums };
  },
};

export const batch: Implementation = {
  cycle() {
    const { world, types: [A], sums } = setUp(1);
    let entities: Entity[] = [];
    return {
      steps: [() => entities = world.spawnBatch(1000, A({ value: 1 })), () => world.despawnBatch(entities)],
      sums,
    };
  },
  addRemove() {
    const { world, types: [A, B], sums } = setUp(2);
    const entities = world.spawnBatch(1000, A({ value: 1 }));
    return { steps: [() => world.insertBatch(entities, B({ value: 1 })), () => world.removeBatch(entities, B)], sums };
  },
};
