/** Tests what only a native `World` does: stepping, hashing, throwing unhandled errors, and snapshots. */
import assert from "node:assert/strict";
import { Add, children, defineComponent, defineEvent, field, query, read, reader, World, write } from "../../../mod.ts";
import type { Bundle } from "../../../mod.ts";

const A = defineComponent({ id: "01KCY0W0R1D00000000000000A", name: "A", fields: { n: field.f64() } });
const B = defineComponent({ id: "01KCY0W0R1D00000000000000B", name: "B" });
const Ping = defineEvent({ id: "01KCY0W0R1D00000000000000P", name: "Ping" });

Deno.test("startup runs once before tick 0, and time counts from 0", () => {
  const world = new World();
  const seen: unknown[] = [];
  world.addSystem({ name: "tick", run: ({ time }) => void seen.push({ ...time }) });
  world.addSystem({ name: "start", stage: "startup", run: () => void seen.push("startup") });
  world.step();
  world.step();
  assert.deepEqual(seen, ["startup", { tick: 0, delta: 1 / 60, elapsed: 0 }, {
    tick: 1,
    delta: 1 / 60,
    elapsed: 1 / 60,
  }]);
});

Deno.test("the hash depends on the seed and the data, and not on the order in which types were registered", () => {
  const hashOf = (seed: number, ...first: (typeof A | typeof B)[]) => {
    const world = new World({ seed });
    world.register(...first);
    world.spawn(A({ n: world.random.next() }), B());
    return world.hash();
  };
  assert.equal(hashOf(1, A, B), hashOf(1, B, A));
  assert.notEqual(hashOf(1), hashOf(2));
});

Deno.test("when an observer throws, its operation still finishes, and the error is thrown afterwards", () => {
  const world = new World();
  const seen: string[] = [];
  world.addObserver(Add(A), () => {
    throw new Error("first");
  });
  world.addObserver(Add(A), () => void seen.push("second"));
  assert.throws(() => world.spawn(A(), B()), /first/);
  assert.deepEqual([seen, world.query(read(A)).length], [["second"], 1]);
});

Deno.test("an endless chain of observers ends with an error, even when each triggers two more", () => {
  const world = new World();
  let calls = 0;
  world.addObserver(Ping, ({ commands }) => (calls++, commands.trigger(Ping()), commands.trigger(Ping())));
  assert.throws(() => world.trigger(Ping()), /limit of 100 in a row/);
  assert.ok(calls <= 201, `${calls} calls`);
});

Deno.test("a tree 10,000 deep is spawned in one expression, and cloned", () => {
  let tree: Bundle = A();
  for (let depth = 0; depth < 10_000; depth++) tree = children(tree);
  const world = new World();
  const copy = world.entity(world.spawn(tree)).clone({ linked: true });
  assert.deepEqual([world.descendants(copy).length, world.query(read(A)).length], [10_000, 2]);
});

Deno.test("a snapshot brings back observers, unread events and local state, and drops later systems", () => {
  const world = new World();
  const seen: unknown[] = [];
  const observer = world.addObserver(Ping, {
    local: () => new Set<number>(),
    run: ({ local }) => void seen.push(local.add(local.size).size),
  });
  world.addSystem({
    name: "read",
    readers: { pings: reader(Ping) },
    run: ({ pings }) => void seen.push(`${pings.read().length} unread`),
  });
  world.trigger(Ping());
  world.send(Ping());
  const snapshot = world.snapshot();
  for (let round = 0; round < 2; round++) {
    world.trigger(Ping());
    world.step();
    world.entity(observer).despawn();
    world.addSystem({ name: "later", run: () => void seen.push("later") });
    world.restore(snapshot);
  }
  assert.deepEqual(seen, [1, 2, "1 unread", 2, "1 unread"]);
});

Deno.test("a snapshot is refused in mid-tick, with a waiting coroutine, and by another world", () => {
  const world = new World();
  assert.throws(() => new World().restore(world.snapshot()), /of another world/);
  assert.throws(() => world.run(() => world.snapshot()), /from inside one of its systems/);
  world.startCoroutine({
    name: "nap",
    *run() {
      yield;
    },
  });
  assert.throws(() => world.snapshot(), /while coroutine "nap" is waiting/);
  world.step();
  world.step();
  assert.equal(world.snapshot().tick, 2);
});

Deno.test("async code is refused, since it would outlive its tick", () => {
  const world = new World();
  world.addSystem({ name: "slow", queries: { all: query(write(A)) }, run: () => Promise.resolve() });
  assert.throws(() => world.step(), /system "slow": it is async or a generator. To wait, start a coroutine/);
});
