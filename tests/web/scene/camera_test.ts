/** Tests how the camera frames the fish, follows its goal and shakes. */
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { Camera, fitCamera, visibleArea } from "../../../web/scene/camera.ts";

const NONE = { top: 0, bottom: 0 };
const DESKTOP = { width: 1280, height: 720, insets: NONE };
const PHONE = { width: 390, height: 844, insets: { ...NONE, top: 70, bottom: 200 } };
const MAP = { width: 1600, height: 900 };

const target = fc.record({ x: fc.nat(MAP.width), y: fc.nat(MAP.height), local: fc.constant(false) });

Deno.test("a desktop shows every fish, with room for a galleon, and little outside the map", () => {
  fc.assert(
    fc.property(fc.array(target, { minLength: 1, maxLength: 8 }), (targets) => {
      const view = visibleArea(fitCamera(targets, MAP, DESKTOP), DESKTOP);
      for (const { x, y } of targets) {
        assert.ok(x - view.left > 30 && view.right - x > 30 && y - view.top > 30 && view.bottom - y > 15);
      }
      assert.ok(view.right - view.left > 900 && view.bottom - view.top > 500);
      assert.ok(view.left > -100 && view.right < MAP.width + 100 && view.top > -100 && view.bottom < MAP.height + 100);
    }),
    { seed: 1 },
  );
});

Deno.test("a phone keeps its own fish large enough to play, and clear of the controls", () => {
  fc.assert(
    fc.property(target, fc.array(target, { maxLength: 7 }), (mine, others) => {
      const cameraView = fitCamera([{ ...mine, local: true }, ...others], MAP, PHONE);
      const view = visibleArea(cameraView, PHONE);
      const [x, y] = [(mine.x - view.left) * cameraView.zoom, (mine.y - view.top) * cameraView.zoom];
      assert.ok(cameraView.zoom >= 0.5);
      assert.ok(x > 0 && x < 390 && y > 70 && y < 644);
    }),
    { seed: 2 },
  );
});

Deno.test("a fish far outside the map does not drag the camera after it", () => {
  const view = visibleArea(fitCamera([{ x: 1e9, y: 1e9, local: true }], MAP, DESKTOP), DESKTOP);
  assert.deepEqual([Math.round(view.right), Math.round(view.bottom)], [1632, 916]);
});

Deno.test("insets that cover the whole screen still leave a camera view", () => {
  const covered = { width: 300, height: 200, insets: { top: 500, bottom: 500 } };
  assert.deepEqual(fitCamera([], MAP, covered), { x: 800, y: 426, zoom: 0.25 });
});

Deno.test("the camera moves at the same speed at any frame rate, and jumps to its goal after a reset", () => {
  const goal = { x: 100, y: 0, zoom: 1 };
  const [slow, fast] = [10, 100].map((steps) => {
    const camera = new Camera();
    let cameraView = camera.follow({ ...goal, x: 0 }, 0);
    for (let step = 0; step < steps; step++) cameraView = camera.follow(goal, 0.33 / steps);
    camera.reset();
    assert.deepEqual(camera.follow(goal, 0), goal);
    return cameraView.x;
  });
  assert.deepEqual([Math.round(slow), Math.round(fast)], [63, 63]);
});

Deno.test("a shake is capped, and dies away", () => {
  const camera = new Camera();
  const still = { x: 0, y: 0, zoom: 1 };
  camera.shake(1e9, 0.1);
  const xs = Array.from({ length: 10 }, () => Math.abs(camera.follow(still, 1 / 60).x));
  assert.ok(Math.max(...xs) > 10 && Math.max(...xs) <= 24);
  assert.equal(xs[9], 0);
});
