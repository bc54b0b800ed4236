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

/** The softer outline of things that are only scenery, which keeps them behind the action. */
export function sceneryOutline(look: ThemeStyle): string {
  return mix(OUTLINE_COLOR, look.water[1], 0.42);
}

/** Paints the sand, moss or decking along a floor. */
export function paintTopsoil(brush: Context2D, look: ThemeStyle, { left, right, y }: Ledge): void {
  const [base, shade] = look.topsoil;
  const decked = look.material === "planks";
  const stops = [right + 2, ...multiples(16, left + 8, right - 8).reverse(), left - 2];
  const drips = stops.slice(1).map((x, index) => {
    const depth = y + 10 + hashRandom(x, y, 5) ** 2 * 13;
    return `C${stops[index] - 2} ${depth} ${x + 2} ${depth} ${x} ${y + 8}`;
  });
  const shape = decked
    ? roundedRect(left - 2, y, right - left + 4, 11, 3)
    : new Path2D(`M${left - 2} ${y + 8}q-1-8 8-8H${right - 6}q9 0 8 8${drips.join("")}Z`);
  brush.save();
  brush.globalCompositeOperation = "source-atop";
  withTransform(brush, 0, 4, () => fill(brush, shape, withAlpha(OUTLINE_COLOR, 0.3)));
  brush.restore();
  paintShape(brush, shape, base, { shade, depth: 3.4, line: 2.5 });
  for (const x of multiples(16, left + 8, right - 12)) {
    const luck = hashRandom(x, y, 6);
    if (decked && x % 48 === 0) stroke(brush, `M${x} ${y + 1}v9`, 1.5);
    else if (luck < 0.35) stroke(brush, `M${x} ${y + 3.8}h${2 + luck * 16}`, 1.7, mix(base, "#ffffff", 0.6));
    else if (luck < 0.7) fill(brush, oval(x + luck * 6, y + 5.5, 1.3, 1), shade);
  }
}

function paintFloorPlant(brush: Context2D, look: ThemeStyle, luck: number): void {
  const ink = sceneryOutline(look);
  const [bloom, bloomShade] = cycle(look.accents, luck * 1000);
  if (luck < 0.55) {
    const blades = "M-7 2Q-7-5-11-9Q-4-8-2.5-3Q-3-11 1-16Q4-9 3-3Q5-8 10-10Q7-5 7 2Z";
    paintShape(brush, blades, look.weed[0], { shade: look.weed[1], depth: 2.5, line: 1.7, ink });
  } else if (luck < 0.72) {
    for (const [x, height] of [[-5, 9], [5, 7], [0, 13]]) {
      paintShape(brush, roundedRect(x - 3, -height, 6, height + 3, 3), bloom, { shade: bloomShade, line: 1.7, ink });
      fill(brush, oval(x, 2.5 - height, 1.5, 1), ink);
    }
  } else if (luck < 0.86) {
    strokeOutlined(brush, "M0 2Q0-4-5-9M0 2Q2-6 1-13M1 2Q3-3 7-6", 1, look.weed[0], ink);
    for (const [x, y] of [[-5, -9], [1, -13], [7, -6]]) paintShape(brush, oval(x, y, 2.7), bloom, { line: 1.5, ink });
  } else {
    paintShape(brush, oval(-2, -1, 7, 5.5), look.rock, { line: 1.7, ink });
    paintShape(brush, oval(6, 0, 4, 3.5), mix(look.rock, CREAM, 0.25), { line: 1.7, ink });
  }
}

function paintCeilingPlant(brush: Context2D, look: ThemeStyle, luck: number): void {
  const ink = sceneryOutline(look);
  const length = 12 + luck * 16;
  if (luck < 0.4 && look.material === "boulders") {
    const color = mix(look.rock, look.core, 0.4);
    paintShape(brush, `M-9-3Q-4 4-2 ${length - 4}Q2 6 4 4L7 9 11-3Z`, color, { line: 2 });
    return;
  }
  const strands = `M-3-2q-4 ${length / 4} 0 ${length / 2}t0 ${length / 2}M4-2q3 ${length / 6} 0 ${length / 3}t0 ${
    length / 4
  }`;
  strokeOutlined(brush, strands, 2.2, look.weed[1], ink);
}

/** Paints what sprouts from a floor or hangs from a ceiling. It goes behind the ground, which hides its roots. */
export function paintPlants(brush: Context2D, look: ThemeStyle, { kind, left, right, y }: Ledge): void {
  const paint = kind === "floor" ? paintFloorPlant : paintCeilingPlant;
  for (const x of multiples(22, left + 12, right - 12)) {
    if (hashRandom(x, y, 7) > 0.42) continue;
    const [shift, size] = [hashRandom(x, y, 8) * 8 - 4, 0.8 + hashRandom(x, y, 9) * 0.35];
    withTransform(brush, x + shift, y, () => paint(brush, look, hashRandom(x, y, 10)), 0, size);
  }
}

/** Paints a starfish, barnacles or a porthole, for the face of the ground. */
export function paintWallDetail(brush: Context2D, look: ThemeStyle, luck: number): void {
  const [bloom, shade] = cycle(look.accents, luck * 1000);
  if (luck < 0.45 && look.material === "planks") {
    paintShape(brush, oval(0, 0, 10), "#c9964a", { shade: "#96603c", depth: 2, line: 2 });
    paintShape(brush, oval(0, 0, 6), look.water[2], { line: 1.6 });
    stroke(brush, "M-3 0q0-3 3-3", 1.5, look.water[0]);
  } else if (luck < 0.6) {
    withTransform(
      brush,
      0,
      0,
      () => paintShape(brush, star(5, 12, 4.2, 3.5), bloom, { shade, depth: 1.8, line: 1.8 }),
      luck * 40,
    );
    fill(brush, oval(0, 0, 1.3), withAlpha(CREAM, 0.8));
  } else {
    for (const [x, y, radius] of [[-4, -2, 4.4], [4, 1, 3.5], [-1, 5, 2.8]]) {
      paintShape(brush, oval(x, y, radius), mix(look.rock, CREAM, 0.5), { line: 1.5 });
      fill(brush, oval(x, y, radius * 0.38), look.core);
    }
  }
}
