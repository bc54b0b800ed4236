import type { Scenery } from "../../engine/map/mod.ts";
import { createCanvas } from "./canvas.ts";
import { decorationsOf, paintDecoration } from "./decorations.ts";
import { THEME_STYLES } from "./theme_styles.ts";
import { Ground, paintTerrain } from "./terrain/mod.ts";
import { BACKGROUND_LAYERS, paintBackgroundLayer, paintWater } from "./background.ts";

/** Past this many map pixels a side, only the middle of a map is shown: more would be slow to paint, and a blur. */
const MAX_SHOWN_WIDTH = 2560;

/** A thumbnail of a map in the game's own art, as the URL of a PNG. The map's own images are left out. */
export function mapPreviewUrl(scenery: Scenery, width: number, height: number): string {
  const look = THEME_STYLES[scenery.theme];
  const brush = createCanvas(width, height);
  paintWater(brush, look, width, height);
  BACKGROUND_LAYERS.forEach((_, layer) => {
    const background = paintBackgroundLayer(look, layer, Math.max(height / 700, width / 1400));
    brush.drawImage(background, 0, height * 1.08 - background.height);
  });

  const scale = Math.max(Math.min(width / scenery.width, height / scenery.height), width / MAX_SHOWN_WIDTH);
  const [left, top] = [(scenery.width - width / scale) / 2, (scenery.height - height / scale) / 2];
  const terrain = createCanvas(width, height);
  for (const each of [brush, terrain]) each.setTransform(scale, 0, 0, scale, -left * scale, -top * scale);
  for (const decoration of decorationsOf(scenery).slice(0, 200)) paintDecoration(brush, look, decoration);
  const area = { left, top, right: left + width / scale, bottom: top + height / scale };
  paintTerrain(terrain, look, new Ground(scenery.terrain), area);
  brush.resetTransform();
  brush.drawImage(terrain.canvas, 0, 0);
  return brush.canvas.toDataURL();
}
