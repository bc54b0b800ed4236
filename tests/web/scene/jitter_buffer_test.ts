/** Tests that the jitter buffer plays frames smoothly, however unevenly they arrive. */
import assert from "node:assert/strict";
import { hashRandom } from "../../../web/art/hash_random.ts";
import { JitterBuffer } from "../../../web/scene/jitter_buffer.ts";
import { frame } from "./frames.ts";

const TICK = 1000 / 60;

/** Sends a frame every `step` ticks, each `lateBy` ms late, and returns the tick drawn at each screen refresh. */
function play({ step = 2, hertz = 60, seconds = 10, lateBy = (_tick: number) => 0 }) {
  const shown: number[] = [];
  const buffer = new JitterBuffer(({ tick }) => shown.push(tick));
  const drawn: { now: number; tick: number }[] = [];
  let next = 0;
  for (let now = 0; now < seconds * 1000; now += 1000 / hertz) {
    for (let due; (due = next * TICK + lateBy(next)) <= now; next += step) buffer.push(frame(next), due);
    const pair = buffer.advance(now);
    if (pair) drawn.push({ now, tick: pair.from.tick + (pair.to.tick - pair.from.tick) * pair.amount });
  }
  const settled = drawn.filter(({ now }) => now > seconds * 500);
  const speeds = settled.slice(1).map(({ tick }, index) => (tick - settled[index].tick) * hertz / 60);
  const delays = settled.map(({ now, tick }) => now - tick * TICK);
  return { shown, drawn, speeds, delays };
}

Deno.test("steady frames play at a steady speed, barely more than one frame behind", () => {
  for (const [step, hertz] of [[1, 60], [2, 60], [2, 144], [1, 30]]) {
    const { speeds, delays } = play({ step, hertz });
    assert.ok(speeds.every((speed) => Math.abs(speed - 1) < 0.01));
    assert.ok(Math.max(...delays) < (step + 0.6) * TICK);
  }
});

Deno.test("jitter is absorbed, and every frame is shown once and in order", () => {
  const { speeds, delays, shown } = play({ lateBy: (tick) => 50 + hashRandom(tick) * 30 });
  assert.ok(speeds.every((speed) => Math.abs(speed - 1) < 0.1));
  assert.ok(Math.max(...delays) < 130);
  assert.deepEqual(shown, shown.map((_, index) => index * 2));
});

Deno.test("after a stall, a pause or on a slow server, time never runs backwards and the delay recovers", () => {
  const stall = (tick: number) => tick >= 100 && tick < 160 ? (160 - tick) * TICK : 0;
  const pause = (tick: number) => tick >= 100 ? 2000 : 0;
  const slow = (tick: number) => tick * TICK * 0.1;
  for (const lateBy of [stall, pause, slow]) {
    const { drawn, speeds } = play({ lateBy, seconds: 12 });
    assert.ok(drawn.every(({ tick }, index) => index === 0 || tick >= drawn[index - 1].tick));
    assert.ok(speeds.every((speed) => speed > 0.7));
    const { now, tick } = drawn[drawn.length - 1];
    assert.ok(now - tick * TICK - lateBy(tick) < 100);
  }
});

Deno.test("frames that pile up in a hidden tab are all reported, but only the last few are fresh", () => {
  const fresh: boolean[] = [];
  const buffer = new JitterBuffer((_, isFresh) => fresh.push(isFresh));
  buffer.push(frame(0), 0);
  buffer.advance(0);
  for (let tick = 1; tick <= 1000; tick++) buffer.push(frame(tick), tick * TICK);
  assert.ok(fresh.length > 900);
  assert.equal(buffer.advance(1010 * TICK)?.from.tick, 1000);
  assert.equal(fresh.length, 1001);
  assert.equal(fresh.filter(Boolean).length, 31);
});

Deno.test("a frame with an earlier tick resets the buffer", () => {
  const buffer = new JitterBuffer(() => {});
  assert.equal(buffer.advance(0), undefined);
  buffer.push(frame(500), 0);
  buffer.advance(10);
  buffer.push(frame(20), 20);
  assert.equal(buffer.advance(30)?.from.tick, 20);
});
