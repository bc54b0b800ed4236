import { HAND } from "../../engine/game/fish/constants.ts";
import type { FishView, SpriteView } from "../../engine/protocol/frame.ts";
import type { SpriteTransform } from "./interpolation.ts";

/** An upright fish aims from the height of its mouth. What it holds is drawn this much lower, to leave its face clear. */
const UPRIGHT_OFFSET_Y = 5;

/**
 * Moves a held `item` from the hand of the fish in its own frame to that of the fish as it is drawn, which may have run
 * on, turned round or crouched since.
 */
export function placeHeldItem(at: SpriteTransform, item: SpriteView, holder: FishView, drawn: FishView): void {
  const turn = holder.facing * drawn.facing;
  at.x = drawn.x + (item.x - holder.x) * turn;
  at.y = drawn.y + item.y - holder.y - (isLow(holder) ? HAND.low : HAND.y) +
    (isLow(drawn) ? HAND.low : HAND.y + UPRIGHT_OFFSET_Y);
  at.rotation *= turn;
  at.scaleX *= turn;
}

function isLow({ pose }: FishView): boolean {
  return pose === "crouch" || pose === "slide";
}
