import { type Area, expand, multiples } from "../area.ts";
import { type Context2D, fill, type Point, roundedPolygon, stroke, withTransform } from "../canvas.ts";
import type { ThemeStyle } from "../theme_styles.ts";
import { OUTLINE_COLOR, withAlpha } from "../palette.ts";
import { hashRandom } from "../hash_random.ts";
import type { Ground } from "./ground.ts";
import { paintPlants, paintTopsoil, paintWallDetail } from "./details.ts";
import { paintMaterial } from "./material.ts";
import { paintPlatform } from "./platforms.ts";

export { Ground } from "./ground.ts";

/** How far outside a cell its art can reach. */
export const OVERHANG = 32;

/** Adds bumps along the walls and ceilings of a loop. Floors stay level, since fish stand on them. */
function roughen(corners: readonly Point[], bump: number): Point[] {
  return corners.flatMap(([x, y], index): Point[] => {
    const [nextX, nextY] = corners[(index + 1) % corners.length];
    if (nextX > x) return [[x, y]];
    const wall = nextX === x;
    const [from, to] = wall ? [y, nextY] : [x, nextX];
    const stops = multiples(18, Math.min(from, to) + 12, Math.max(from, to) - 12);
    if (to < from) stops.reverse();
    const bumps = stops.map((at): Point => {
      const shift = (hashRandom(at, wall ? x : y, 11) - 0.5) * bump;
      return wall ? [x + shift, at] : [at, y + shift];
    });
    return [[x, y], ...bumps];
  });
}

function paintWallDetails(brush: Context2D, look: ThemeStyle, ground: Ground, area: Area): void {
  for (const row of multiples(32, area.top, area.bottom)) {
    for (const column of multiples(32, area.left, area.right)) {
      if (hashRandom(column, row, 12) > 0.11) continue;
      const [x, y] = [column + 16, row + 8];
      const buried = [[-14, -26], [14, -26], [-14, 14], [14, 14]].every(([dx, dy]) => ground.solidAt(x + dx, y + dy));
      const lit = [[0, -50], [-36, 0], [36, 0]].some(([dx, dy]) => !ground.solidAt(x + dx, y + dy));
      if (buried && lit) withTransform(brush, x, y, () => paintWallDetail(brush, look, hashRandom(column, row, 13)));
    }
  }
}

/** Sinks the ground below the map into darkness. */
function darkenBelowMap(brush: Context2D, look: ThemeStyle, bottom: number, area: Area): void {
  const gradient = brush.createLinearGradient(0, bottom, 0, bottom + 220);
  gradient.addColorStop(0, withAlpha(look.core, 0));
  gradient.addColorStop(1, withAlpha(look.core, 0.55));
  brush.save();
  brush.globalCompositeOperation = "source-atop";
  brush.fillStyle = gradient;
  brush.fillRect(area.left, area.top, area.right - area.left, area.bottom - area.top);
  brush.restore();
}

/** Paints the terrain in an area, on a clear canvas and in map pixels. Neighbouring areas join without a seam. */
export function paintTerrain(brush: Context2D, look: ThemeStyle, ground: Ground, area: Area): void {
  const wider = expand(area, OVERHANG * 2);
  const ledges = ground.ledges(wider);
  const outline = new Path2D();
  const boulders = look.material === "boulders";
  for (const loop of ground.outlines(wider)) {
    roundedPolygon(roughen(loop, boulders ? 5.5 : 1.5), boulders ? 10 : 4, outline);
  }

  for (const ledge of ledges) {
    if (ledge.kind === "platform") paintPlatform(brush, look, ledge);
    else paintPlants(brush, look, ledge);
  }
  fill(brush, outline, look.core);
  brush.save();
  brush.clip(outline);
  paintMaterial(brush, look, ground, area);
  withTransform(brush, -2, -3, () => stroke(brush, outline, 7, withAlpha(OUTLINE_COLOR, 0.22)));
  brush.restore();
  paintWallDetails(brush, look, ground, expand(area, OVERHANG));
  stroke(brush, outline, 3);
  for (const ledge of ledges) if (ledge.kind === "floor") paintTopsoil(brush, look, ledge);
  if (area.bottom > ground.area.bottom) darkenBelowMap(brush, look, ground.area.bottom, area);
}
