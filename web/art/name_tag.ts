/** Paints the name tag that is shown above a fish. */
import { createCanvas, paintShape, type VectorImage } from "./canvas.ts";
import { OUTLINE_COLOR, type PlayerColor, TYPEFACE } from "./palette.ts";

const MAX_WIDTH = 120;

/**
 * The image of a player's name, in CSS pixels with its pivot at the bottom centre. A local player's also has an arrow.
 */
export function nameTag(name: string, color: PlayerColor, local: boolean): VectorImage {
  const font = `600 ${local ? 15 : 13}px ${TYPEFACE}`;
  const measurer = createCanvas(1, 1);
  measurer.font = font;
  const half = Math.ceil(Math.min(MAX_WIDTH, measurer.measureText(name).width) / 2) + 4;
  const baseline = local ? -14 : -6;
  return {
    box: [-Math.max(half, 9), baseline - 16, Math.max(half, 9), 1],
    paint(ctx) {
      if (local) paintShape(ctx, "M-6-9H6L0-1.5Z", color.css, { line: 2.2 });
      ctx.font = font;
      ctx.textAlign = "center";
      ctx.lineJoin = "round";
      ctx.lineWidth = 4.5;
      ctx.strokeStyle = OUTLINE_COLOR;
      ctx.strokeText(name, 0, baseline, MAX_WIDTH);
      ctx.fillStyle = color.css;
      ctx.fillText(name, 0, baseline, MAX_WIDTH);
    },
  };
}
