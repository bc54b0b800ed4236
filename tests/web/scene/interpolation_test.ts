/** Tests the interpolation of fish and sprites between two frames. */
import assert from "node:assert/strict";
import type { FishView, SpriteView } from "../../../engine/protocol/frame.ts";
import { interpolateFish, interpolateSprite } from "../../../web/scene/interpolation.ts";
import { fish, frame, sprite } from "./frames.ts";

function fishHalfway(from: Partial<FishView>, to: Partial<FishView>) {
  return interpolateFish({
    from: frame(0, { fish: [fish(from)] }),
    to: frame(2, { fish: [fish(to)] }),
    amount: 0.5,
  })[0];
}

function spriteHalfway(from: Partial<SpriteView>, to?: Partial<SpriteView>) {
  const out = { x: NaN, y: NaN, rotation: NaN, scaleX: NaN, scaleY: NaN, alpha: NaN };
  interpolateSprite(sprite(from), to && sprite(to), { from: frame(0), to: frame(2), amount: 0.5 }, out);
  return out;
}

Deno.test("a fish moves smoothly, and keeps the pose of the frame being shown", () => {
  assert.deepEqual(fishHalfway({ x: 10 }, { x: 20, y: -8, pose: "jump" }), fish({ x: 15, y: -4 }));
  assert.equal(fishHalfway({ pose: "dead" }, { x: 10, pose: "dead" }).x, 5);
});

Deno.test("a fish does not slide to where it respawns or is teleported, however near", () => {
  assert.equal(fishHalfway({ pose: "dead" }, { x: 30 }).x, 0);
  assert.equal(fishHalfway({}, { x: 30, pose: "gone" }).x, 0);
  assert.equal(fishHalfway({}, { x: 600 }).x, 0);
});

Deno.test("a sprite turns the short way round", () => {
  assert.ok(Math.abs(spriteHalfway({ rotation: 3 }, { rotation: -3 }).rotation - Math.PI) < 1e-9);
});

Deno.test("a sprite grows smoothly but flips at once", () => {
  assert.equal(spriteHalfway({ scaleX: 1 }, { scaleX: 3 }).scaleX, 2);
  assert.equal(spriteHalfway({ scaleX: 1 }, { scaleX: -1 }).scaleX, 1);
});

Deno.test("a sprite that is missing from the next frame does not move", () => {
  assert.deepEqual(spriteHalfway({ x: 7 }), { x: 7, y: 0, rotation: 0, scaleX: 1, scaleY: 1, alpha: 1 });
});
