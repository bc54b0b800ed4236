import assert from "node:assert/strict";
import type { SpriteView } from "../../../engine/protocol/frame.ts";
import { Lookout } from "../../../web/scene/lookout.ts";
import { sprite } from "./frames.ts";

Deno.test("a sprite looms while it comes closer, and through a wait for the next frame", () => {
  const lookout = new Lookout();
  const picture = (from: SpriteView, next: SpriteView) => {
    lookout.watch(from, next, from, { left: 0, top: 0, right: 100, bottom: 100 });
    lookout.finish();
    return lookout.looming;
  };
  const [far, near] = [sprite({ x: 500 }), sprite({ x: 400 })];
  assert.deepEqual(picture(far, far), []);
  assert.deepEqual(picture(far, near), [{ x: 500, y: 0 }]);
  assert.deepEqual(picture(near, near), [{ x: 400, y: 0 }]);
  assert.deepEqual(picture(near, far), []);
});
