import { type Area, grow, multiples } from "../area.ts";
import { type Brush, fill, pebble, placed, type Point, stroke } from "../brush.ts";
import type { ThemeLook } from "../looks.ts";
import { fade, INK } from "../palette.ts";
import { scatter } from "../scatter.ts";
import type { Ground } from "./ground.ts";
import { paintCap, paintClinger, paintGrowth } from "./growth.ts";
import { paintMasonry } from "./masonry.ts";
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
      const shift = (scatter(at, wall ? x : y, 11) - 0.5) * bump;
      return wall ? [x + shift, at] : [at, y + shift];
    });
    return [[x, y], ...bumps];
  });
}

function paintClingers(brush: Brush, look: ThemeLook, ground: Ground, area: Area): void {
  for (const row of multiples(32, area.top, area.bottom)) {
    for (const column of multiples(32, area.left, area.right)) {
      if (scatter(column, row, 12) > 0.11) continue;
      const [x, y] = [column + 16, row + 8];
      const buried = [[-14, -26], [14, -26], [-14, 14], [14, 14]].every(([dx, dy]) => ground.solidAt(x + dx, y + dy));
      const lit = [[0, -50], [-36, 0], [36, 0]].some(([dx, dy]) => !ground.solidAt(x + dx, y + dy));
      if (buried && lit) placed(brush, x, y, () => paintClinger(brush, look, scatter(column, row, 13)));
    }
  }
}

/** Sinks the ground below the map into darkness. */
function paintDusk(brush: Brush, look: ThemeLook, bottom: number, area: Area): void {
  const dusk = brush.createLinearGradient(0, bottom, 0, bottom + 220);
  dusk.addColorStop(0, fade(look.core, 0));
  dusk.addColorStop(1, fade(look.core, 0.55));
  brush.save();
  brush.globalCompositeOperation = "source-atop";
  brush.fillStyle = dusk;
  brush.fillRect(area.left, area.top, area.right - area.left, area.bottom - area.top);
  brush.restore();
}

/** Paints the terrain in an area, on a clear canvas and in map pixels. Neighbouring areas join without a seam. */
export function paintTerrain(brush: Brush, look: ThemeLook, ground: Ground, area: Area): void {
  const wider = grow(area, OVERHANG * 2);
  const ledges = ground.ledges(wider);
  const outline = new Path2D();
  const boulders = look.masonry === "boulders";
  for (const loop of ground.outlines(wider)) pebble(roughen(loop, boulders ? 5.5 : 1.5), boulders ? 10 : 4, outline);

  for (const ledge of ledges) {
    if (ledge.kind === "platform") paintPlatform(brush, look, ledge);
    else paintGrowth(brush, look, ledge);
  }
  fill(brush, outline, look.core);
  brush.save();
  brush.clip(outline);
  paintMasonry(brush, look, ground, area);
  placed(brush, -2, -3, () => stroke(brush, outline, 7, fade(INK, 0.22)));
  brush.restore();
  paintClingers(brush, look, ground, grow(area, OVERHANG));
  stroke(brush, outline, 3);
  for (const ledge of ledges) if (ledge.kind === "floor") paintCap(brush, look, ledge);
  if (area.bottom > ground.area.bottom) paintDusk(brush, look, ground.area.bottom, area);
}
