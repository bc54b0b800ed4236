/** Tests that a held item follows the fish as it is drawn. */
import assert from "node:assert/strict";
import { handOf, heldPlacement } from "../../../engine/game/items/carrying.ts";
import type { FishView } from "../../../engine/protocol/frame.ts";
import { placeHeldItem } from "../../../web/scene/held_item.ts";
import { fish, sprite } from "./frames.ts";

Deno.test("a held item is drawn where the server would put it for the fish as it is drawn", () => {
  const placed = (view: FishView) =>
    heldPlacement(handOf(view, { ...view, grounded: true }), { gripX: -14, gripY: 3 }, 0.4);
  const drawnFrom = (holder: FishView, drawn: FishView) => {
    const at = { ...placed(holder), alpha: 1 };
    placeHeldItem(at, sprite(at), holder, drawn);
    return Object.values(at).map((value) => value.toFixed(6));
  };
  const stances = ([-1, 1] as const).flatMap((facing) =>
    (["run", "crouch"] as const).map((pose) => ({ facing, pose }))
  );
  for (const holder of stances.map((stance) => fish({ x: 100, y: 400, ...stance }))) {
    for (const drawn of stances.map((stance) => fish({ x: 140, y: 370, ...stance }))) {
      assert.deepEqual(drawnFrom(holder, drawn), drawnFrom(drawn, drawn));
    }
  }
});
