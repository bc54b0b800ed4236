/** Tests the detection of off-screen sprites that approach the view. */
import assert from "node:assert/strict";
import type { SpriteView } from "../../../engine/protocol/frame.ts";
import { IncomingSprites } from "../../../web/scene/incoming_sprites.ts";
import { sprite } from "./frames.ts";

Deno.test("a sprite is incoming while it approaches, and stays so while the next frame is late", () => {
  const incoming = new IncomingSprites();
  const render = (from: SpriteView, next: SpriteView) => {
    incoming.track(from, next, from, { left: 0, top: 0, right: 100, bottom: 100 });
    incoming.finish();
    return incoming.positions;
  };
  const [far, near] = [sprite({ x: 500 }), sprite({ x: 400 })];
  assert.deepEqual(render(far, far), []);
  assert.deepEqual(render(far, near), [{ x: 500, y: 0 }]);
  assert.deepEqual(render(near, near), [{ x: 400, y: 0 }]);
  assert.deepEqual(render(near, far), []);
});
