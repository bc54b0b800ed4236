/** Tests the fixed-timestep clock, with time that the test controls. */
import assert from "node:assert/strict";
import { TickClock } from "../../../runtime/server/tick_clock.ts";

function manualClock() {
  const state = { now: 0, ticks: 0 };
  const clock = new TickClock(() => state.ticks++, () => state.now);
  clock.running = true;
  const pass = (ms: number) => {
    const before = state.ticks;
    state.now += ms;
    clock.advance();
    return state.ticks - before;
  };
  return { clock, pass, [Symbol.dispose]: () => void (clock.running = false) };
}

Deno.test("the clock gives 60 ticks a second, however unevenly it is woken", () => {
  using time = manualClock();
  let ticks = 0;
  for (let i = 0; i < 100; i++) for (const ms of [3, 40, 17, 1, 39]) ticks += time.pass(ms);
  assert.equal(ticks + time.pass(1), 600);
});

Deno.test("the clock does not race after a stall", () => {
  using time = manualClock();
  assert.equal(time.pass(3_600_000), 4);
  assert.equal(time.pass(1), 0);
  assert.equal(time.pass(16), 1);
});

Deno.test("a tick is late only if the next is due already", () => {
  let now = 0;
  const late: boolean[] = [];
  const clock = new TickClock((it) => late.push(it), () => now);
  clock.running = true;
  for (now of [30, 70]) clock.advance();
  clock.running = false;
  assert.deepEqual(late, [false, true, true, false]);
});

Deno.test("a stopped clock neither ticks nor accumulates ticks", () => {
  using time = manualClock();
  time.clock.running = false;
  assert.equal(time.pass(1000), 0);
  time.clock.running = true;
  assert.equal(time.pass(17), 1);
});

Deno.test("slow ticks are made up one at a time, so that an overloaded server still reads its sockets", () => {
  const state = { now: 0, ticks: 0 };
  const clock = new TickClock(() => [state.ticks++, state.now += 3], () => state.now);
  clock.running = true;
  state.now += 51;
  const counts = [1, 2, 3, 4].map(() => (clock.advance(), state.ticks));
  clock.running = false;
  assert.deepEqual(counts, [1, 2, 3, 3]);
});
