/** Paints the boulders or planks that fill solid ground, which get darker with distance from open water. */
import { type Area, multiples } from "../area.ts";
import {
  type Context2D,
  fill,
  oval,
  type Point,
  roundedPolygon,
  roundedRect,
  stroke,
  withTransform,
} from "../canvas.ts";
import type { ThemeStyle } from "../theme_styles.ts";
import { CREAM, mix } from "../palette.ts";
import { hashRandom } from "../hash_random.ts";
import type { Ground } from "./ground.ts";

/** Pairs of a distance in pixels and the darkness of ground that is within that distance of open water. */
const DARKNESS_STEPS = [[16, 0], [34, 0.3], [56, 0.58], [84, 0.78]] as const;
const MAX_DARKNESS = 0.9;

/** The directions in which to search for open water. */
// deno-fmt-ignore
const SEARCH_DIRECTIONS: readonly Point[] = [
  [0, -1], [1, 0], [-1, 0], [0, 0.8], [0.7, -0.7], [-0.7, -0.7], [0.6, 0.6], [-0.6, 0.6],
];

/** How dark the ground is at a point, from 0 at its surface to nearly 1. */
function darknessAt(ground: Ground, x: number, y: number): number {
  const step = DARKNESS_STEPS.find(([reach]) =>
    SEARCH_DIRECTIONS.some(([dx, dy]) => !ground.solidAt(x + dx * reach, y + dy * reach))
  );
  return step ? step[1] : MAX_DARKNESS;
}

function colorOf(style: ThemeStyle, darkness: number, variation: number): string {
  const varied = variation < 0.2
    ? mix(style.rock, style.accents[0][1], 0.22)
    : mix(style.rock, style.core, (variation - 0.2) * 0.25);
  return mix(varied, style.core, darkness);
}

function paintBoulder(ctx: Context2D, style: ThemeStyle, ground: Ground, column: number, row: number): void {
  const xOf = (index: number): number => index * 38 + (row & 1) * 19 + (hashRandom(index, row, 1) - 0.5) * 24;
  const yOf = (x: number, line: number): number => line * 27 + Math.sin(x / 31 + line * 2.4) * 5 + 9;
  const [left, right] = [xOf(column) + 1.3, xOf(column + 1) - 1.3];
  const slant = (index: number): number => (hashRandom(index, row, 2) - 0.5) * 9;
  const [x, y] = [(left + right) / 2, row * 27 + 22];
  const variation = hashRandom(column, row, 3);
  const darkness = darknessAt(ground, x, y);
  if (darkness === MAX_DARKNESS && hashRandom(column, row, 4) > 0.45) return;
  const shape = roundedPolygon([
    [left + slant(column), yOf(left, row) + 1.3],
    [right + slant(column + 1), yOf(right, row) + 1.3],
    [right - slant(column + 1), yOf(right, row + 1) - 1.3],
    [left - slant(column), yOf(left, row + 1) - 1.3],
  ], 12);
  const color = colorOf(style, darkness, variation);
  fill(ctx, shape, mix(color, style.core, 0.35));
  ctx.save();
  ctx.clip(shape);
  withTransform(ctx, -1.5, -4, () => fill(ctx, shape, color));
  ctx.restore();
  if (darkness > 0.4) return;
  const top = yOf(left + 10, row) + 6;
  if (variation < 0.6) stroke(ctx, `M${left + 7} ${top + 3}q1-3 7-3`, 2, mix(color, CREAM, 0.25));
  if (variation < 0.7) return;
  for (const [dx, dy, radius] of [[3, -2, 2], [-3, 2, 1.4], [7, 3, 1.1]]) {
    fill(ctx, oval(x + dx, y + dy, radius), mix(color, style.core, 0.4));
  }
}

function paintPlank(ctx: Context2D, style: ThemeStyle, ground: Ground, column: number, row: number): void {
  const xOf = (index: number): number => index * 64 + (row & 1) * 32 + (hashRandom(index, row, 1) - 0.5) * 26;
  const [left, right, top] = [xOf(column) + 1, xOf(column + 1) - 1, row * 16 + 1];
  const variation = hashRandom(column, row, 3);
  const darkness = Math.min(darknessAt(ground, left + 16, top + 7), darknessAt(ground, right - 16, top + 7));
  const color = colorOf(style, darkness, variation);
  const dark = mix(color, style.core, 0.4);
  fill(ctx, roundedRect(left, top, right - left, 14.2, 3), dark);
  fill(ctx, roundedRect(left, top, right - left, 11.5, 3), color);
  if (darkness > 0.6) return;
  stroke(ctx, `M${left + 12 + variation * 8} ${top + 4 + variation * 4}q8-2 ${(right - left) * 0.35} 0`, 1.2, dark);
  for (const x of [left + 5, right - 5]) fill(ctx, oval(x, top + 6, 1.5), mix(color, style.core, 0.7));
}

/** Fills an area with the theme's material. The caller must clip it to the ground's outline. */
export function paintMaterial(ctx: Context2D, style: ThemeStyle, ground: Ground, area: Area): void {
  const [width, height, paint] = style.material === "planks" ? [64, 16, paintPlank] : [38, 27, paintBoulder];
  for (const y of multiples(height, area.top - height * 2, area.bottom)) {
    for (const x of multiples(width, area.left - width * 2, area.right + width / 2)) {
      const near = { left: x - 16, top: y, right: x + width * 2, bottom: y + height * 2 };
      if (!ground.isClear(near)) paint(ctx, style, ground, x / width, y / height);
    }
  }
}
