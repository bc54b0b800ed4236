/** Paints the thumbnail of a map that menus show. */
import type { Scenery } from "../../engine/map/mod.ts";
import { createCanvas } from "./canvas.ts";
import { decorationsOf, paintDecoration } from "./decorations.ts";
import { THEME_STYLES } from "./theme_styles.ts";
import { Ground, paintTerrain } from "./terrain/mod.ts";
import { BACKGROUND_LAYERS, paintBackgroundLayer, paintWater } from "./background.ts";

/** Of a map wider than this many pixels, only the middle is shown: more would be slow to paint and too small to see. */
const MAX_SHOWN_WIDTH = 2560;

/** Returns the data URL of a PNG of a map in the game's own art. The map's own images are left out. */
export function mapPreviewUrl(scenery: Scenery, width: number, height: number): string {
  const style = THEME_STYLES[scenery.theme];
  const ctx = createCanvas(width, height);
  paintWater(ctx, style, width, height);
  BACKGROUND_LAYERS.forEach((_, layer) => {
    const background = paintBackgroundLayer(style, layer, Math.max(height / 700, width / 1400));
    ctx.drawImage(background, 0, height * 1.08 - background.height);
  });

  const scale = Math.max(Math.min(width / scenery.width, height / scenery.height), width / MAX_SHOWN_WIDTH);
  const [left, top] = [(scenery.width - width / scale) / 2, (scenery.height - height / scale) / 2];
  const terrain = createCanvas(width, height);
  for (const each of [ctx, terrain]) each.setTransform(scale, 0, 0, scale, -left * scale, -top * scale);
  for (const decoration of decorationsOf(scenery).slice(0, 200)) paintDecoration(ctx, style, decoration);
  const area = { left, top, right: left + width / scale, bottom: top + height / scale };
  paintTerrain(terrain, style, new Ground(scenery.terrain), area);
  ctx.resetTransform();
  ctx.drawImage(terrain.canvas, 0, 0);
  return ctx.canvas.toDataURL();
}
