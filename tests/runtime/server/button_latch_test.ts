import assert from "node:assert/strict";
import * as fc from "fast-check";
import { maskOf } from "../../../engine/protocol/mod.ts";
import { ButtonLatch } from "../../../runtime/server/button_latch.ts";

const [FIRE, LEFT] = [maskOf("fire"), maskOf("left")];

function ticksAfter(masks: number[], count: number) {
  const latch = new ButtonLatch();
  for (const mask of masks) latch.set(mask);
  return Array.from({ length: count }, () => latch.take());
}

Deno.test("taps between two ticks last a tick each, and delay no other button", () => {
  assert.deepEqual(ticksAfter([FIRE, 0], 3), [FIRE, 0, 0]);
  assert.deepEqual(ticksAfter([FIRE, 0, FIRE, LEFT], 5), [FIRE | LEFT, LEFT, FIRE | LEFT, LEFT, LEFT]);
});

Deno.test("any burst shows every button that was pressed, and has settled within four ticks", () => {
  fc.assert(
    fc.property(fc.array(fc.nat(127), { minLength: 1, maxLength: 60 }), (masks) => {
      const ticks = ticksAfter(masks, 5);
      assert.equal(ticks[0], masks.reduce((all, mask) => all | mask));
      assert.deepEqual(ticks.slice(3), [masks.at(-1), masks.at(-1)]);
    }),
    { seed: 1 },
  );
});
