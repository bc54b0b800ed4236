/** Tests when queued inputs take effect, and that no press is lost. */
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { maskOf } from "../../../engine/protocol/buttons.ts";
import { type Input, InputQueue } from "../../../engine/protocol/input_queue.ts";

const [LEFT, JUMP] = [maskOf("left"), maskOf("jump")];

function play(inputs: Input[], ticks: number, from = 0) {
  const queue = new InputQueue();
  for (const input of inputs) queue.push(input);
  return Array.from({ length: ticks }, (_, tick) => queue.take(from + tick));
}

Deno.test("an input waits for its tick, and is acknowledged when it takes effect", () => {
  const queue = new InputQueue();
  queue.push({ mask: LEFT, tick: 2, sequence: 7 });
  queue.push({ mask: 0, tick: 4, sequence: 8 });
  const seen = [0, 1, 2, 3, 4].map((tick) => [queue.take(tick), queue.acknowledged]);
  assert.deepEqual(seen, [[0, 0], [0, 0], [LEFT, 7], [LEFT, 7], [0, 8]]);
});

Deno.test("an input that is late, unstamped or from before a rewind takes effect at once", () => {
  for (const tick of [3, undefined, 400]) assert.deepEqual(play([{ mask: LEFT, tick }], 1, 10), [LEFT]);
});

Deno.test("taps that are shorter than a tick last for one each, and do not hold up other buttons", () => {
  const masks = [JUMP, JUMP | LEFT, LEFT, LEFT | JUMP, LEFT];
  assert.deepEqual(play(masks.map((mask) => ({ mask })), 5), [JUMP | LEFT, LEFT, JUMP | LEFT, LEFT, LEFT]);
});

Deno.test("no press is lost, whatever ticks the inputs name", () => {
  const inputs = fc.array(fc.record({ mask: fc.nat(127), tick: fc.nat(40) }), { maxLength: 24, size: "max" });
  const presses = (masks: number[], bit: number) => masks.filter((mask, i) => mask & ~masks[i - 1] & bit).length;
  fc.assert(
    fc.property(inputs, (inputs) => {
      const [sent, played] = [inputs.map(({ mask }) => mask), play(inputs, 70)];
      for (let bit = 1; bit < 128; bit *= 2) assert.equal(presses(played, bit), presses(sent, bit));
    }),
    { seed: 1 },
  );
});

Deno.test("a flood of inputs drains quickly, and ends on the last input sent", () => {
  const flood = Array.from({ length: 10_000 }, (_, i) => ({ mask: i % 2 ? JUMP : 0 }));
  assert.deepEqual(play([...flood, { mask: LEFT }], 30).slice(24), Array(6).fill(LEFT));
});
