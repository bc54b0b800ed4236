/** Paints the details on the terrain's surface: topsoil, small plants, and the starfish and barnacles on its face. */
import { multiples } from "../area.ts";
import {
  type Context2D,
  fill,
  oval,
  paintShape,
  roundedRect,
  star,
  stroke,
  strokeOutlined,
  withTransform,
} from "../canvas.ts";
import type { ThemeStyle } from "../theme_styles.ts";
import { CREAM, cycle, mix, OUTLINE_COLOR, withAlpha } from "../palette.ts";
import { hashRandom } from "../hash_random.ts";
import type { Ledge } from "./ground.ts";

/** The outline colour of scenery. It is paler than that of fish and items, so that they stand out. */
export function sceneryOutline(style: ThemeStyle): string {
  return mix(OUTLINE_COLOR, style.water[1], 0.42);
}

/** Paints the sand, moss or decking along a floor. */
export function paintTopsoil(ctx: Context2D, style: ThemeStyle, { left, right, y }: Ledge): void {
  const [base, shade] = style.topsoil;
  const decked = style.material === "planks";
  const stops = [right + 2, ...multiples(16, left + 8, right - 8).reverse(), left - 2];
  const drips = stops.slice(1).map((x, index) => {
    const depth = y + 10 + hashRandom(x, y, 5) ** 2 * 13;
    return `C${stops[index] - 2} ${depth} ${x + 2} ${depth} ${x} ${y + 8}`;
  });
  const shape = decked
    ? roundedRect(left - 2, y, right - left + 4, 11, 3)
    : new Path2D(`M${left - 2} ${y + 8}q-1-8 8-8H${right - 6}q9 0 8 8${drips.join("")}Z`);
  ctx.save();
  ctx.globalCompositeOperation = "source-atop";
  withTransform(ctx, 0, 4, () => fill(ctx, shape, withAlpha(OUTLINE_COLOR, 0.3)));
  ctx.restore();
  paintShape(ctx, shape, base, { shade, depth: 3.4, line: 2.5 });
  for (const x of multiples(16, left + 8, right - 12)) {
    const variation = hashRandom(x, y, 6);
    if (decked && x % 48 === 0) stroke(ctx, `M${x} ${y + 1}v9`, 1.5);
    else if (variation < 0.35) stroke(ctx, `M${x} ${y + 3.8}h${2 + variation * 16}`, 1.7, mix(base, "#ffffff", 0.6));
    else if (variation < 0.7) fill(ctx, oval(x + variation * 6, y + 5.5, 1.3, 1), shade);
  }
}

function paintFloorPlant(ctx: Context2D, style: ThemeStyle, variation: number): void {
  const outlineColor = sceneryOutline(style);
  const [accent, accentShade] = cycle(style.accents, variation * 1000);
  if (variation < 0.55) {
    const blades = "M-7 2Q-7-5-11-9Q-4-8-2.5-3Q-3-11 1-16Q4-9 3-3Q5-8 10-10Q7-5 7 2Z";
    paintShape(ctx, blades, style.weed[0], { shade: style.weed[1], depth: 2.5, line: 1.7, outlineColor });
  } else if (variation < 0.72) {
    for (const [x, height] of [[-5, 9], [5, 7], [0, 13]]) {
      paintShape(ctx, roundedRect(x - 3, -height, 6, height + 3, 3), accent, {
        shade: accentShade,
        line: 1.7,
        outlineColor,
      });
      fill(ctx, oval(x, 2.5 - height, 1.5, 1), outlineColor);
    }
  } else if (variation < 0.86) {
    strokeOutlined(ctx, "M0 2Q0-4-5-9M0 2Q2-6 1-13M1 2Q3-3 7-6", 1, style.weed[0], outlineColor);
    for (const [x, y] of [[-5, -9], [1, -13], [7, -6]]) {
      paintShape(ctx, oval(x, y, 2.7), accent, { line: 1.5, outlineColor });
    }
  } else {
    paintShape(ctx, oval(-2, -1, 7, 5.5), style.rock, { line: 1.7, outlineColor });
    paintShape(ctx, oval(6, 0, 4, 3.5), mix(style.rock, CREAM, 0.25), { line: 1.7, outlineColor });
  }
}

function paintCeilingPlant(ctx: Context2D, style: ThemeStyle, variation: number): void {
  const outlineColor = sceneryOutline(style);
  const length = 12 + variation * 16;
  if (variation < 0.4 && style.material === "boulders") {
    const color = mix(style.rock, style.core, 0.4);
    paintShape(ctx, `M-9-3Q-4 4-2 ${length - 4}Q2 6 4 4L7 9 11-3Z`, color, { line: 2 });
    return;
  }
  const strands = `M-3-2q-4 ${length / 4} 0 ${length / 2}t0 ${length / 2}M4-2q3 ${length / 6} 0 ${length / 3}t0 ${
    length / 4
  }`;
  strokeOutlined(ctx, strands, 2.2, style.weed[1], outlineColor);
}

/** Paints the plants on a floor or under a ceiling. Call it before painting the ground, which hides their roots. */
export function paintPlants(ctx: Context2D, style: ThemeStyle, { kind, left, right, y }: Ledge): void {
  const paint = kind === "floor" ? paintFloorPlant : paintCeilingPlant;
  for (const x of multiples(22, left + 12, right - 12)) {
    if (hashRandom(x, y, 7) > 0.42) continue;
    const [shift, size] = [hashRandom(x, y, 8) * 8 - 4, 0.8 + hashRandom(x, y, 9) * 0.35];
    withTransform(ctx, x + shift, y, () => paint(ctx, style, hashRandom(x, y, 10)), 0, size);
  }
}

/** Paints a starfish, barnacles or a porthole, for the face of the ground. */
export function paintWallDetail(ctx: Context2D, style: ThemeStyle, variation: number): void {
  const [accent, shade] = cycle(style.accents, variation * 1000);
  if (variation < 0.45 && style.material === "planks") {
    paintShape(ctx, oval(0, 0, 10), "#c9964a", { shade: "#96603c", depth: 2, line: 2 });
    paintShape(ctx, oval(0, 0, 6), style.water[2], { line: 1.6 });
    stroke(ctx, "M-3 0q0-3 3-3", 1.5, style.water[0]);
  } else if (variation < 0.6) {
    withTransform(
      ctx,
      0,
      0,
      () => paintShape(ctx, star(5, 12, 4.2, 3.5), accent, { shade, depth: 1.8, line: 1.8 }),
      variation * 40,
    );
    fill(ctx, oval(0, 0, 1.3), withAlpha(CREAM, 0.8));
  } else {
    for (const [x, y, radius] of [[-4, -2, 4.4], [4, 1, 3.5], [-1, 5, 2.8]]) {
      paintShape(ctx, oval(x, y, radius), mix(style.rock, CREAM, 0.5), { line: 1.5 });
      fill(ctx, oval(x, y, radius * 0.38), style.core);
    }
  }
}
