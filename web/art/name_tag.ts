import { blankCanvas, cutOut, type Drawing } from "./brush.ts";
import { INK, type PlayerColor, TYPEFACE } from "./palette.ts";

const WIDEST = 120;

/** A player's name, standing on its pivot, in screen pixels. A player at this screen also gets an arrow. */
export function nameTag(name: string, color: PlayerColor, local: boolean): Drawing {
  const font = `600 ${local ? 15 : 13}px ${TYPEFACE}`;
  const ruler = blankCanvas(1, 1);
  ruler.font = font;
  const half = Math.ceil(Math.min(WIDEST, ruler.measureText(name).width) / 2) + 4;
  const baseline = local ? -14 : -6;
  return {
    box: [-Math.max(half, 9), baseline - 16, Math.max(half, 9), 1],
    paint(brush) {
      if (local) cutOut(brush, "M-6-9H6L0-1.5Z", color.css, { line: 2.2 });
      brush.font = font;
      brush.textAlign = "center";
      brush.lineJoin = "round";
      brush.lineWidth = 4.5;
      brush.strokeStyle = INK;
      brush.strokeText(name, 0, baseline, WIDEST);
      brush.fillStyle = color.css;
      brush.fillText(name, 0, baseline, WIDEST);
    },
  };
}
