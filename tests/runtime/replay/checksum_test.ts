/** Tests the world checksum that replays store. */
import assert from "node:assert/strict";
import { defineComponent, field, World } from "../../../engine/ecs/mod.ts";
import { Checksummer } from "../../../runtime/replay/checksum.ts";

const Mixed = defineComponent({
  id: "01KCXW5Q3M8T0V6R2N9B4D7FGH",
  name: "Mixed",
  fields: { a: field.f64(0), b: field.bool(), c: field.u16(0), d: field.string(), e: field.list(field.string()) },
});
const Marker = defineComponent({ id: "01KCXW5Q3M8T0V6R2N9B4D7FGJ", name: "Marker" });

function checksumOf(last: Parameters<typeof Mixed>[0], before?: (world: World) => void) {
  const world = new World();
  before?.(world);
  for (const init of [{}, {}, last]) world.spawn(Mixed(init));
  world.spawn(Marker());
  return new Checksummer().of(world);
}

Deno.test("a checksum sees every kind of field in the last row, the clock and the random source", () => {
  const rows = [{}, { a: 5e-324 }, { b: true }, { c: 256 }, { d: "a" }, { d: "b" }, { e: [""] }, { e: ["", ""] }];
  const others = [checksumOf({}, (world) => world.step()), checksumOf({}, (world) => world.random.range(0, 1))];
  assert.equal(new Set([...rows.map((row) => checksumOf(row)), ...others]).size, rows.length + others.length);
});

Deno.test("a checksum is not affected by changes that were rewound", () => {
  const detour = (world: World) => {
    const snapshot = world.snapshot();
    world.spawn(Marker());
    for (let i = 0; i < 100; i++) world.spawn(Mixed({ b: true, c: i }));
    world.restore(snapshot);
  };
  assert.equal(checksumOf({}, detour), checksumOf({}));
});

Deno.test("a checksum is the one that saved replays hold for that world", () => {
  assert.equal(checksumOf({ a: 0.1, b: true, c: 300, d: "fish", e: ["a", "b"] }), 1077794326);
});
