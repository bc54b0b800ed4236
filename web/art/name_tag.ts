import { createCanvas, paintShape, type VectorImage } from "./canvas.ts";
import { OUTLINE_COLOR, type PlayerColor, TYPEFACE } from "./palette.ts";

const MAX_WIDTH = 120;

/** A player's name, standing on its pivot, in screen pixels. A player at this screen also gets an arrow. */
export function nameTag(name: string, color: PlayerColor, local: boolean): VectorImage {
  const font = `600 ${local ? 15 : 13}px ${TYPEFACE}`;
  const measurer = createCanvas(1, 1);
  measurer.font = font;
  const half = Math.ceil(Math.min(MAX_WIDTH, measurer.measureText(name).width) / 2) + 4;
  const baseline = local ? -14 : -6;
  return {
    box: [-Math.max(half, 9), baseline - 16, Math.max(half, 9), 1],
    paint(brush) {
      if (local) paintShape(brush, "M-6-9H6L0-1.5Z", color.css, { line: 2.2 });
      brush.font = font;
      brush.textAlign = "center";
      brush.lineJoin = "round";
      brush.lineWidth = 4.5;
      brush.strokeStyle = OUTLINE_COLOR;
      brush.strokeText(name, 0, baseline, MAX_WIDTH);
      brush.fillStyle = color.css;
      brush.fillText(name, 0, baseline, MAX_WIDTH);
    },
  };
}
