/**
 * Tests that the ECS's fast paths (direct changes, batches and compiled codecs) give the same results as the general
 * code.
 */
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { USES_BEFORE_COMPILING } from "../../../engine/ecs/schema/compiled_codecs.ts";
import { coreOf } from "../../../engine/ecs/internal.ts";
import { added, changed, defineComponent, field, query, read, World } from "../../../mod.ts";
import type { Commands, Entity } from "../../../mod.ts";

const id = (end: string) => `01KCY0FAST${end.padStart(16, "0")}`;

/** Creates a world with three types. With `hooked`, they have hooks, which turns off the fast paths for them. */
function setUp(hooked: boolean) {
  const hooks = hooked ? { onInsert() {} } : undefined;
  const A = defineComponent({ id: id("A"), name: "A", fields: { n: field.f64() }, hooks });
  const B = defineComponent({ id: id("B"), name: "B", fields: { n: field.u8(), text: field.string("b") }, hooks });
  const C = defineComponent({ id: id("C"), name: "C", fields: { n: field.i32() }, requires: [A({ n: 9 })], hooks });
  const world = new World({ onWarning() {} });
  const changes = world.registerSystem({
    queries: { fresh: query(added(A)), touched: query(changed(B)) },
    run: ({ fresh, touched }) => [[...fresh], [...touched]],
  });
  return { world, types: [A, B, C] as unknown as (typeof A)[], news: changes };
}

Deno.test("direct changes and batches leave the world exactly as single commands do", async () => {
  const step = fc.record({
    op: fc.constantFrom("spawn", "insert", "remove", "despawn"),
    types: fc.shuffledSubarray([0, 1, 2]),
    count: fc.nat(70),
    from: fc.nat(3),
    batch: fc.boolean(),
    credited: fc.boolean(),
  });
  await fc.assert(
    fc.property(fc.array(step, { maxLength: 25, size: "max" }), (steps) => {
      const [fast, slow] = [setUp(false), setUp(true)];
      const spawned: Entity[] = [];
      for (const { op, types, count, from, batch, credited } of steps) {
        const rows = fast.world.query(read(fast.types[from % 3])).map(([, entity]) => entity);
        const targets = from === 3 ? rows.slice(1, count) : rows;
        const change = ({ types: all }: typeof fast, commands: Commands, batch: boolean) => {
          const [kinds, values] = [types.map((at) => all[at]), types.map((at) => all[at]({ n: count }))];
          if (op === "spawn") {
            return batch
              ? commands.spawnBatch(count, values)
              : Array.from({ length: count }, () => commands.spawn(...values));
          }
          if (!batch) {
            for (const entity of targets.map((target) => commands.entity(target))) {
              op === "insert" ? entity.insert(...values) : op === "remove" ? entity.remove(...kinds) : entity.despawn();
            }
          } else if (op === "insert") commands.insertBatch(targets, values);
          else if (op === "remove") commands.removeBatch(targets, ...kinds);
          else commands.despawnBatch(targets);
          return [];
        };
        const credit = credited && count % 8 === 0 ? "someone" : undefined;
        const made = credit
          ? fast.world.run({ credit, run: ({ commands }) => change(fast, commands, batch) })
          : change(fast, fast.world, batch);
        assert.deepEqual(made, slow.world.run({ credit, run: ({ commands }) => change(slow, commands, false) }));
        spawned.push(...made);
        const state = ({ world, news: changes }: typeof fast) => [
          world.hash(),
          world.runSystem(changes),
          coreOf(world).program.entities,
          spawned.map((entity) => `${world.status(entity)} ${world.creditOf(entity)}`).join(),
        ];
        assert.deepEqual(state(fast), state(slow));
      }
    }),
    { seed: 8, numRuns: 60 },
  );
});

Deno.test("a type accepts, rejects and returns the same data before and after its code is compiled", () => {
  const fields = {
    x: field.f64(1),
    on: field.bool(),
    mood: field.enum(["calm", "cross"]),
    who: field.entity(),
    class: field.list(field.u8(), [1]),
  };
  const Busy = defineComponent({ id: id("D"), name: "Busy", fields });
  const world = new World();
  const inits = [
    {},
    { x: -0, on: true, mood: "cross", who: 1, class: [2, 3] },
    { x: undefined, on: true },
    { y: 1 },
    {
      y: undefined,
    },
    { x: NaN },
    { mood: "sad" },
    { class: [256] },
    Object.create({ x: 5 }),
    4,
    null,
  ];
  const outcomes = () =>
    inits.map((init) => {
      try {
        const data = world.get(world.spawn(Busy(init)), Busy)!;
        return [data, Busy(init).given, Object.isFrozen(data.class)];
      } catch (error) {
        return (error as Error).message;
      }
    });
  const before = outcomes();
  assert.deepEqual(before[1], [{ x: 0, on: true, mood: "cross", who: 1, class: [2, 3] }, 31, true]);
  assert.match(before[3] as string, /Cannot set Busy\.y: there is no such field/);
  for (let use = 0; use < USES_BEFORE_COMPILING; use++) world.get(world.spawn(Busy({ x: use })), Busy);
  assert.ok(Busy.schema.cache.encoder && Busy.schema.cache.decoder);
  assert.deepEqual(outcomes(), before);
});
