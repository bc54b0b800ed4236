/** Times each form of loop over `f64` fields in a native world, where `chunks` must check what the loop wrote. */
import assert from "node:assert/strict";
import { defineComponent, field, type Query, query, read, World, write } from "../../mod.ts";
import { createSampler, median, printTable, rounded } from "./measure.ts";

const COUNT = 10_000;
const DELTA = 1 / 60;
const fields = { x: field.f64(0.5), y: field.f64(0.5) };
const Position = defineComponent({ id: "01KCY0BENCH000000000000001", name: "Position", fields });
const Velocity = defineComponent({ id: "01KCY0BENCH000000000000002", name: "Velocity", fields });
const MOVERS = query(write(Position), read(Velocity));

function inWorld(move: (all: Query<NonNullable<typeof MOVERS.terms>>) => void) {
  const world = new World();
  const [first] = world.spawnBatch(COUNT, [Position(), Velocity()]);
  world.addSystem({ name: "move", queries: { all: MOVERS }, run: ({ all }) => move(all) });
  return { step: () => world.step(), x: () => world.get(first, Position)!.x };
}

function bareArrays() {
  const [x, y, vx, vy] = Array.from({ length: 4 }, () => new Float64Array(COUNT).fill(0.5));
  const step = () => {
    for (let i = 0; i < COUNT; i++) x[i] += vx[i] * DELTA, y[i] += vy[i] * DELTA;
  };
  return { step, x: () => x[0] };
}

const loops = Object.entries({
  "Bare typed arrays": bareArrays(),
  "`chunks`": inWorld((all) =>
    all.chunks((count, { x, y }, { x: vx, y: vy }) => {
      for (let i = 0; i < count; i++) x[i] += vx[i] * DELTA, y[i] += vy[i] * DELTA;
    })
  ),
  "`each`": inWorld((all) => all.each((at, speed) => void (at.x += speed.x * DELTA, at.y += speed.y * DELTA))),
}).map(([name, { step, x }]) => {
  step();
  assert.equal(x(), 0.5 + 0.5 * DELTA, `${name} did other work`);
  return { name, sample: createSampler(step, 10), times: [] as number[] };
});
for (let turn = 0; turn < 41; turn++) for (const { sample, times } of loops) times.push(sample());

printTable("Moving 10,000 entities in a native world", [
  ["", "ns an entity", "÷ bare arrays"],
  ...loops.map((
    { name, times },
  ) => [name, rounded(median(times) * 1e6 / COUNT), rounded(median(times) / median(loops[0].times))]),
]);
