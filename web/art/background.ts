/** Paints the images of the far background: the water, the parallax layers of silhouettes, and a shaft of light. */
import type { Theme } from "../../engine/map/mod.ts";
import { type Context2D, createCanvas, fill, withTransform } from "./canvas.ts";
import * as silhouettes from "./silhouettes.ts";
import type { ThemeStyle } from "./theme_styles.ts";
import { mix, withAlpha } from "./palette.ts";
import { seededRandom } from "./hash_random.ts";

/** The width of a background layer, after which it repeats. The screen is about 760 of these units high. */
export const BACKGROUND_WIDTH = 1800;

/** The background layers from far to near, with the height of each layer and of its sea bed. */
export const BACKGROUND_LAYERS = [{ height: 860, bed: 290 }, { height: 800, bed: 210 }, {
  height: 720,
  bed: 130,
}] as const;

type SilhouetteGroup = readonly [silhouette: silhouettes.Silhouette, scale: number, ...places: number[]];

const { anchor, arch, giantKelp, lanterns, seaFan, seaGrass, shipwreck, skeleton, spires, crag, tableCoral: tables } =
  silhouettes;

/** For each theme, the silhouettes in each background layer, with their scale and x positions. */
const SILHOUETTES: Record<Theme, readonly (readonly SilhouetteGroup[])[]> = {
  reef: [
    [[crag, 0.85, 220, 1200], [crag, 0.6, 1560], [arch, 0.9, 720]],
    [[seaFan, 1.15, 240, 1240], [tables, 1, 560, 1560], [seaFan, 0.7, 930], [seaGrass, 0.7, 400, 790, 1080, 1400]],
    [[seaGrass, 1.2, 120, 700, 1380], [tables, 0.8, 1060], [seaFan, 0.8, 400, 1640]],
  ],
  wreck: [
    [[crag, 0.8, 200, 1200], [shipwreck, 0.45, 1570]],
    [[shipwreck, 1.1, 760], [seaGrass, 0.8, 280, 1270, 1650], [crag, 0.5, 1460]],
    [[anchor, 1, 1240], [seaGrass, 1.1, 130, 480, 1400], [seaFan, 0.6, 300, 1650]],
  ],
  kelp: [
    [[giantKelp, 0.75, 80, 200, 350, 520, 610, 790, 960, 1080, 1230, 1400, 1510, 1690]],
    [[giantKelp, 0.82, 140, 430, 700, 1020, 1310, 1600], [crag, 0.4, 290, 1160], [seaGrass, 0.8, 570, 870, 1450]],
    [[giantKelp, 0.84, 240, 1220], [seaGrass, 1.2, 100, 520, 900, 1400, 1660]],
  ],
  abyss: [
    [[spires, 1, 180, 1000, 1580], [spires, 0.65, 480, 740, 1300]],
    [[skeleton, 1.1, 720], [lanterns, 1, 230, 1200], [spires, 0.6, 1480]],
    [[lanterns, 1.1, 420, 1050, 1620], [spires, 0.5, 150, 1330], [seaFan, 0.6, 780]],
  ],
};

/** Fills a rectangle at the origin with water, which is lit from above. */
export function paintWater(ctx: Context2D, style: ThemeStyle, width: number, height: number): void {
  const water = ctx.createLinearGradient(0, 0, 0, height);
  style.water.forEach((color, index) => water.addColorStop([0, 0.45, 1][index], color));
  ctx.fillStyle = water;
  ctx.fillRect(0, 0, width, height);
  const sun = ctx.createRadialGradient(width * 0.36, -height * 0.2, 0, width * 0.36, -height * 0.2, height * 0.85);
  sun.addColorStop(0, withAlpha(style.light, 0.42));
  sun.addColorStop(1, withAlpha(style.light, 0));
  ctx.fillStyle = sun;
  ctx.fillRect(0, 0, width, height);
  if (style.theme === "abyss") return;

  // Ripples on the underside of the surface, which thin out with distance.
  const random = seededRandom(1);
  for (let ripple = 0; ripple < 70; ripple++) {
    const depth = random(0, 1) ** 1.6;
    const [x, y, half] = [random(0, width), depth * height * 0.17, random(0.03, 0.07) * width * (1 - depth * 0.6)];
    const swell = height * 0.016 * (1 - depth * 0.7);
    const wave = `M${x - half} ${y}q${half / 2} ${swell} ${half} 0t${half} 0q${
      -half / 2
    } 0 ${-half} ${swell}t${-half} ${-swell}`;
    fill(ctx, wave, withAlpha(style.light, 0.24 * (1 - depth * 0.8)));
  }
}

/** Paints one of the {@link BACKGROUND_LAYERS}, with `scale` pixels for each unit. */
export function paintBackgroundLayer(style: ThemeStyle, layer: number, scale: number): HTMLCanvasElement {
  const { height, bed } = BACKGROUND_LAYERS[layer];
  const ctx = createCanvas(BACKGROUND_WIDTH * scale, height * scale);
  ctx.scale(ctx.canvas.width / BACKGROUND_WIDTH, scale);
  const bedAt = (x: number): number => {
    const angle = x / BACKGROUND_WIDTH * Math.PI * 2;
    return height - bed + Math.sin(angle * 3 + layer * 2) * 24 + Math.sin(angle * 7 + layer) * 10;
  };
  for (const [silhouette, size, ...places] of SILHOUETTES[style.theme][layer]) {
    for (const x of places) withTransform(ctx, x, bedAt(x), () => silhouette(ctx, seededRandom(x, layer)), 0, size);
  }
  const dunes = Array.from({ length: 182 }, (_, step) => `L${step * 10 - 5} ${bedAt(step * 10 - 5)}`);
  fill(ctx, `M-5 ${height + 5}${dunes.join("")}V${height + 5}Z`, silhouettes.SILHOUETTE_COLOR);

  // Tint the silhouettes with the water's colour at their distance, and then add their highlights back.
  const [top, middle, bottom] = style.water;
  const dark = mix(bottom, style.core, 0.3);
  const haze = ctx.createLinearGradient(0, height - 760, 0, height);
  const depth = [0.16, 0.4, 0.72][layer];
  haze.addColorStop(0, mix(mix(top, middle, 0.55), dark, depth * 0.6));
  haze.addColorStop(0.5, mix(middle, dark, depth));
  haze.addColorStop(1, mix(mix(middle, bottom, 0.6), dark, depth));
  const tinted = createCanvas(ctx.canvas.width, ctx.canvas.height);
  withTransform(tinted, 0, 0, () => fill(tinted, `M0 0H${BACKGROUND_WIDTH + 5}V${height + 5}H0Z`, haze), 0, scale);
  tinted.globalCompositeOperation = "lighter";
  tinted.globalAlpha = 0.22 + layer * 0.1;
  tinted.drawImage(ctx.canvas, 0, 0);
  tinted.globalCompositeOperation = "destination-in";
  tinted.globalAlpha = 1;
  tinted.drawImage(ctx.canvas, 0, 0);
  return tinted.canvas;
}

/** Paints a shaft of light, white and soft, which widens and fades on its way down. */
export function paintLightShaft(): HTMLCanvasElement {
  const ctx = createCanvas(64, 128);
  const glow = ctx.createLinearGradient(0, 0, 0, 128);
  glow.addColorStop(0, "#ffffff30");
  glow.addColorStop(1, "#ffffff00");
  for (let inset = 0; inset < 12; inset += 1.5) {
    fill(ctx, `M${16 + inset} 0H${48 - inset}L${62 - inset * 1.5} 128H${2 + inset * 1.5}Z`, glow);
  }
  return ctx.canvas;
}
