/** Tests reading an SVG's size from its view box. */
import assert from "node:assert/strict";
import { viewBoxSize } from "../../../web/scene/svg_size.ts";

Deno.test("an SVG with no size of its own is as large as its view box", () => {
  assert.deepEqual(viewBoxSize(`<?xml version="1.0"?>\r\n<svg\r\n viewBox='-4,-4, 40 48.5'>`), {
    width: 40,
    height: 48.5,
  });
  assert.deepEqual(viewBoxSize(`<svg width="100%" stroke-width="2" viewBox="0 0 8 6">`), { width: 8, height: 6 });
});

Deno.test("a stated size, or a view box that makes no sense, is left to the browser", () => {
  for (const svg of [`<svg width="20" viewBox="0 0 8 6">`, `<svg viewBox="0 0 0 x">`, "<svg>", ""]) {
    assert.equal(viewBoxSize(svg), undefined);
  }
});
