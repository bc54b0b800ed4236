/** Positions a held item in the hand of the fish as it is drawn, which may differ from where the frame has the fish. */
import { HAND } from "../../engine/game/fish/constants.ts";
import type { FishView, SpriteView } from "../../engine/protocol/frame.ts";
import type { SpriteTransform } from "./interpolation.ts";

/** An upright fish aims from the height of its mouth. Its item is drawn this much lower, so as not to hide its face. */
const UPRIGHT_OFFSET_Y = 5;

/**
 * Writes into `at` the transform of a held `item`. `holder` is the fish in the item's own frame, and `drawn` is the
 * same fish as it is drawn, which may since have moved, turned round or crouched.
 */
export function placeHeldItem(at: SpriteTransform, item: SpriteView, holder: FishView, drawn: FishView): void {
  const flip = holder.facing * drawn.facing;
  at.x = drawn.x + (item.x - holder.x) * flip;
  at.y = drawn.y + item.y - holder.y - (isLow(holder) ? HAND.low : HAND.y) +
    (isLow(drawn) ? HAND.low : HAND.y + UPRIGHT_OFFSET_Y);
  at.rotation *= flip;
  at.scaleX *= flip;
}

function isLow({ pose }: FishView): boolean {
  return pose === "crouch" || pose === "slide";
}
