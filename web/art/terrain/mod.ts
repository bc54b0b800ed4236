/** Paints a map's terrain: solid ground with its outline and details, and platforms. */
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

/** How many pixels outside a cell its art can reach. */
export const OVERHANG = 32;

/** Adds bumps along the walls and ceilings of an outline. Floors stay level, since fish stand on them. */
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

function paintWallDetails(ctx: Context2D, style: ThemeStyle, ground: Ground, area: Area): void {
  for (const row of multiples(32, area.top, area.bottom)) {
    for (const column of multiples(32, area.left, area.right)) {
      if (hashRandom(column, row, 12) > 0.11) continue;
      const [x, y] = [column + 16, row + 8];
      const buried = [[-14, -26], [14, -26], [-14, 14], [14, 14]].every(([dx, dy]) => ground.solidAt(x + dx, y + dy));
      const lit = [[0, -50], [-36, 0], [36, 0]].some(([dx, dy]) => !ground.solidAt(x + dx, y + dy));
      if (buried && lit) withTransform(ctx, x, y, () => paintWallDetail(ctx, style, hashRandom(column, row, 13)));
    }
  }
}

/** Darkens the ground that extends below the map, more with depth. */
function darkenBelowMap(ctx: Context2D, style: ThemeStyle, bottom: number, area: Area): void {
  const gradient = ctx.createLinearGradient(0, bottom, 0, bottom + 220);
  gradient.addColorStop(0, withAlpha(style.core, 0));
  gradient.addColorStop(1, withAlpha(style.core, 0.55));
  ctx.save();
  ctx.globalCompositeOperation = "source-atop";
  ctx.fillStyle = gradient;
  ctx.fillRect(area.left, area.top, area.right - area.left, area.bottom - area.top);
  ctx.restore();
}

/** Paints the terrain in an area, on a transparent canvas and in map pixels. Neighbouring areas join without a seam. */
export function paintTerrain(ctx: Context2D, style: ThemeStyle, ground: Ground, area: Area): void {
  const wider = expand(area, OVERHANG * 2);
  const ledges = ground.ledges(wider);
  const outline = new Path2D();
  const boulders = style.material === "boulders";
  for (const loop of ground.outlines(wider)) {
    roundedPolygon(roughen(loop, boulders ? 5.5 : 1.5), boulders ? 10 : 4, outline);
  }

  for (const ledge of ledges) {
    if (ledge.kind === "platform") paintPlatform(ctx, style, ledge);
    else paintPlants(ctx, style, ledge);
  }
  fill(ctx, outline, style.core);
  ctx.save();
  ctx.clip(outline);
  paintMaterial(ctx, style, ground, area);
  withTransform(ctx, -2, -3, () => stroke(ctx, outline, 7, withAlpha(OUTLINE_COLOR, 0.22)));
  ctx.restore();
  paintWallDetails(ctx, style, ground, expand(area, OVERHANG));
  stroke(ctx, outline, 3);
  for (const ledge of ledges) if (ledge.kind === "floor") paintTopsoil(ctx, style, ledge);
  if (area.bottom > ground.area.bottom) darkenBelowMap(ctx, style, ground.area.bottom, area);
}
