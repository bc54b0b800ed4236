import type { Theme } from "../../engine/map/mod.ts";
import { type Context2D, createCanvas, fill, withTransform } from "./canvas.ts";
import * as landmarks from "./silhouettes.ts";
import type { ThemeStyle } from "./theme_styles.ts";
import { mix, withAlpha } from "./palette.ts";
import { seededRandom } from "./hash_random.ts";

/** The width of a layer of the backdrop, after which it repeats. The screen is about 760 of these units high. */
export const BACKGROUND_WIDTH = 1800;

/** The layers of the backdrop, from far to near: how high each is, and how high its sea bed. */
export const BACKGROUND_LAYERS = [{ height: 860, bed: 290 }, { height: 800, bed: 210 }, {
  height: 720,
  bed: 130,
}] as const;

type SilhouetteGroup = readonly [landmark: landmarks.Silhouette, scale: number, ...places: number[]];

const { anchor, arch, giantKelp, lanterns, seaFan, seaGrass, shipwreck, skeleton, spires, crag, tableCoral: tables } =
  landmarks;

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
export function paintWater(brush: Context2D, look: ThemeStyle, width: number, height: number): void {
  const water = brush.createLinearGradient(0, 0, 0, height);
  look.water.forEach((color, index) => water.addColorStop([0, 0.45, 1][index], color));
  brush.fillStyle = water;
  brush.fillRect(0, 0, width, height);
  const sun = brush.createRadialGradient(width * 0.36, -height * 0.2, 0, width * 0.36, -height * 0.2, height * 0.85);
  sun.addColorStop(0, withAlpha(look.light, 0.42));
  sun.addColorStop(1, withAlpha(look.light, 0));
  brush.fillStyle = sun;
  brush.fillRect(0, 0, width, height);
  if (look.theme === "abyss") return;

  // Ripples on the underside of the surface, which thin out with distance.
  const roll = seededRandom(1);
  for (let ripple = 0; ripple < 70; ripple++) {
    const depth = roll(0, 1) ** 1.6;
    const [x, y, half] = [roll(0, width), depth * height * 0.17, roll(0.03, 0.07) * width * (1 - depth * 0.6)];
    const swell = height * 0.016 * (1 - depth * 0.7);
    const wave = `M${x - half} ${y}q${half / 2} ${swell} ${half} 0t${half} 0q${
      -half / 2
    } 0 ${-half} ${swell}t${-half} ${-swell}`;
    fill(brush, wave, withAlpha(look.light, 0.24 * (1 - depth * 0.8)));
  }
}

/** Paints one of the {@link BACKGROUND_LAYERS}, with `scale` pixels to a unit. */
export function paintBackgroundLayer(look: ThemeStyle, layer: number, scale: number): HTMLCanvasElement {
  const { height, bed } = BACKGROUND_LAYERS[layer];
  const brush = createCanvas(BACKGROUND_WIDTH * scale, height * scale);
  brush.scale(brush.canvas.width / BACKGROUND_WIDTH, scale);
  const bedAt = (x: number): number => {
    const turn = x / BACKGROUND_WIDTH * Math.PI * 2;
    return height - bed + Math.sin(turn * 3 + layer * 2) * 24 + Math.sin(turn * 7 + layer) * 10;
  };
  for (const [landmark, size, ...places] of SILHOUETTES[look.theme][layer]) {
    for (const x of places) withTransform(brush, x, bedAt(x), () => landmark(brush, seededRandom(x, layer)), 0, size);
  }
  const dunes = Array.from({ length: 182 }, (_, step) => `L${step * 10 - 5} ${bedAt(step * 10 - 5)}`);
  fill(brush, `M-5 ${height + 5}${dunes.join("")}V${height + 5}Z`, landmarks.SILHOUETTE_COLOR);

  // The silhouettes take the colour of the water at their distance, and then get their highlights back.
  const [top, middle, bottom] = look.water;
  const dark = mix(bottom, look.core, 0.3);
  const haze = brush.createLinearGradient(0, height - 760, 0, height);
  const depth = [0.16, 0.4, 0.72][layer];
  haze.addColorStop(0, mix(mix(top, middle, 0.55), dark, depth * 0.6));
  haze.addColorStop(0.5, mix(middle, dark, depth));
  haze.addColorStop(1, mix(mix(middle, bottom, 0.6), dark, depth));
  const tinted = createCanvas(brush.canvas.width, brush.canvas.height);
  withTransform(tinted, 0, 0, () => fill(tinted, `M0 0H${BACKGROUND_WIDTH + 5}V${height + 5}H0Z`, haze), 0, scale);
  tinted.globalCompositeOperation = "lighter";
  tinted.globalAlpha = 0.22 + layer * 0.1;
  tinted.drawImage(brush.canvas, 0, 0);
  tinted.globalCompositeOperation = "destination-in";
  tinted.globalAlpha = 1;
  tinted.drawImage(brush.canvas, 0, 0);
  return tinted.canvas;
}

/** Paints a shaft of light, white and soft, which widens and fades on its way down. */
export function paintLightShaft(): HTMLCanvasElement {
  const brush = createCanvas(64, 128);
  const glow = brush.createLinearGradient(0, 0, 0, 128);
  glow.addColorStop(0, "#ffffff30");
  glow.addColorStop(1, "#ffffff00");
  for (let inset = 0; inset < 12; inset += 1.5) {
    fill(brush, `M${16 + inset} 0H${48 - inset}L${62 - inset * 1.5} 128H${2 + inset * 1.5}Z`, glow);
  }
  return brush.canvas;
}
