/** Tests that a batched quad matches an ordinary Pixi sprite. */
import assert from "node:assert/strict";
import { Container, Rectangle, Sprite, Texture, TextureSource, updateRenderGroupTransforms } from "pixi.js";
import { Quad } from "../../../web/scene/sprite_batch.ts";

const source = new TextureSource({ width: 64, height: 64 });
const frame = new Rectangle(0, 0, 40, 20);

Deno.test("a quad has the corners and the colour that a sprite of Pixi's own would", () => {
  const quad = new Quad();
  for (const defaultAnchor of [undefined, { x: 0.25, y: 1 }]) {
    for (const alpha of [0, 0.4, 1, 3]) {
      const texture = new Texture({ source, frame, defaultAnchor });
      const at = { x: 7, y: -9, rotation: 0.7, scaleX: -2, scaleY: 3, alpha };
      quad.set(texture, at, 0x123456);

      const root = new Container({ isRenderGroup: true });
      const anchor = defaultAnchor ?? 0.5;
      const sprite = new Sprite({ texture, anchor, x: 7, y: -9, rotation: 0.7, scale: { x: -2, y: 3 }, alpha });
      root.addChild(sprite).tint = 0x123456;
      updateRenderGroupTransforms(root.renderGroup);
      assert.deepEqual([...quad.transform.toArray()], [...sprite.groupTransform.toArray()]);
      assert.deepEqual(quad.bounds, sprite.visualBounds);
      assert.equal(quad.color, sprite.groupColorAlpha);
    }
  }
});
