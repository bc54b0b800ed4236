/** Paints the large, distant shapes of the background, such as rocks, corals, kelp and a shipwreck. */
import { type Context2D, fill, oval, type Point, roundedPolygon, stroke, withTransform } from "./canvas.ts";
import type { RandomRange } from "./hash_random.ts";

/** Paints one silhouette, with its base at the origin. */
export type Silhouette = (ctx: Context2D, random: RandomRange) => void;

/** The base colour of a silhouette. Anything painted in a lighter colour shows as a highlight. */
export const SILHOUETTE_COLOR = "#000000";
const LIT = "#305860";
const GLOWING = "#70f0ff";

function erase(ctx: Context2D, paint: () => void): void {
  ctx.save();
  ctx.globalCompositeOperation = "destination-out";
  paint();
  ctx.restore();
}

/** A crag: broad, tilted slabs of rock in a pile, with weed on the ledges. */
export const crag: Silhouette = (ctx, random) => {
  let [x, y] = [0, 40];
  for (let half = random(190, 220); half > 60; half *= random(0.7, 0.84)) {
    const [top, tilt] = [y - random(62, 96), random(-12, 12)];
    const [left, right] = [x - half, x + half];
    const corners: Point[] = [[left + 24, y + 30], [left, top + tilt], [right, top - tilt], [right - 30, y + 30]];
    fill(ctx, roundedPolygon(corners, 16), SILHOUETTE_COLOR);
    stroke(ctx, `M${left + 20} ${top + tilt + 14}l${half * 0.6} ${-tilt * 0.6}`, 6, LIT);
    withTransform(ctx, left + 24, top + tilt, () => seaGrass(ctx, random), 0, 0.25);
    withTransform(ctx, right - 26, top - tilt, () => seaFan(ctx, random), 0, 0.26);
    [x, y] = [x + random(-36, 36), top];
  }
};

/** A natural arch of rock. */
export const arch: Silhouette = (ctx) => {
  const outer: Point[] = [[-250, 60], [-215, -110], [-222, -200], [-150, -310], [-30, -352], [110, -330], [190, -240]];
  const foot: Point[] = [[205, -120], [260, 60], [110, 60]];
  const inner: Point[] = [[118, -110], [70, -230], [-50, -250], [-118, -150], [-95, 60]];
  fill(ctx, roundedPolygon([...outer, ...foot, ...inner], 40), SILHOUETTE_COLOR);
  stroke(ctx, "M-190-215Q-150-300-70-322M-30-330h40", 7, LIT);
};

/** A tree of coral. */
export const seaFan: Silhouette = (ctx, random) => {
  const branch = (x: number, y: number, angle: number, length: number, width: number): void => {
    const [endX, endY] = [x + Math.sin(angle) * length, y - Math.cos(angle) * length];
    stroke(ctx, `M${x} ${y}Q${endX} ${(y + endY) / 2} ${endX} ${endY}`, width, SILHOUETTE_COLOR);
    if (width < 9) return fill(ctx, oval(endX, endY, 2.5), LIT);
    for (const side of [-1, 1]) {
      branch(endX, endY, angle * 0.7 + side * random(0.35, 0.7), length * random(0.66, 0.9), width * 0.74);
    }
  };
  branch(0, 20, random(-0.1, 0.1), 75, 26);
};

/** Plates of coral on stems. */
export const tableCoral: Silhouette = (ctx, random) => {
  for (const [x, y, half] of [[-55, -80, 62], [12, -165, 84], [75, -60, 52]]) {
    const top = y + random(-14, 14);
    fill(
      ctx,
      `M-14 30Q${x - 4} ${top + 40} ${x - half} ${top}H${x + half}Q${x + 6} ${top + 40} 18 30Z`,
      SILHOUETTE_COLOR,
    );
    fill(ctx, oval(x, top, half + 5, 11), SILHOUETTE_COLOR);
    stroke(ctx, `M${x - half + 14} ${top - 2}q20-4 ${half * 0.7} -3`, 4, LIT);
  }
};

/** A stalk of giant kelp, which reaches for the surface. */
export const giantKelp: Silhouette = (ctx, random) => {
  const [height, phase] = [random(380, 640), random(0, 6)];
  const xOf = (up: number): number => Math.sin(up / 75 + phase) * 16;
  for (let up = -20, side = 1; up < height; up += 24, side = -side) {
    stroke(ctx, `M${xOf(up)} ${-up}L${xOf(up + 24)} ${-up - 24}`, 6, SILHOUETTE_COLOR);
    withTransform(
      ctx,
      xOf(up + 20),
      -up - 20,
      () => {
        fill(ctx, "M0 0C-20-18-14-44 6-68C2-44 20-20 0 0Z", SILHOUETTE_COLOR);
        stroke(ctx, "M-2-12Q-5-28-2-42", 2, LIT);
      },
      side * random(0.45, 0.9) * (up > height - 30 ? 0.3 : 1),
      random(0.75, 1.1),
    );
  }
};

/** A clump of long grass. */
export const seaGrass: Silhouette = (ctx, random) => {
  for (let x = -36; x <= 36; x += 12) {
    const [height, lean] = [random(90, 210), x * 1.2 + random(-20, 20)];
    const [middle, tip] = [x + lean * 0.4, x + lean];
    const up = `C${x - 22} ${-height * 0.4} ${middle + 14} ${-height * 0.6} ${tip} ${-height}`;
    fill(
      ctx,
      `M${x - 7} 30${up}C${middle + 32} ${-height * 0.6} ${x - 4} ${-height * 0.4} ${x + 8} 30Z`,
      SILHOUETTE_COLOR,
    );
  }
};

/** A sunken ship, with its bow tilted down. */
export const shipwreck: Silhouette = (ctx) => {
  withTransform(ctx, 0, 0, () => {
    fill(
      ctx,
      "M-270 60L-310-190H-205V-150H-140V-105H60L80-70 100-112 120-85 140-120H215L300-160Q285-20 200 60Z",
      SILHOUETTE_COLOR,
    );
    stroke(ctx, "M-60-100V-430M170-110V-290l8-18M290-150L390-200", 14, SILHOUETTE_COLOR);
    stroke(ctx, "M-160-340L45-358M-130-405H10M110-255L235-235M-315-212H-205", 8, SILHOUETTE_COLOR);
    stroke(
      ctx,
      "M-60-425Q-150-260-290-212M-60-425Q40-280 170-280Q260-190 380-196M-290-212v24M-250-212v24M-210-212v24",
      3,
      SILHOUETTE_COLOR,
    );
    fill(
      ctx,
      "M-152-340L38-356Q52-290 30-235L8-268-14-222-40-280-78-205-100-255-135-215Q-128-280-152-340Z",
      SILHOUETTE_COLOR,
    );
    stroke(ctx, "M-295-135H-215M-282-82H40M140-82H250M-272-10H225", 4, LIT);
    erase(ctx, () => {
      for (let x = -220; x < 220; x += 70) fill(ctx, oval(x, -46, 12), SILHOUETTE_COLOR);
      for (const x of [-285, -255, -225]) stroke(ctx, `M${x} -170v14`, 13, SILHOUETTE_COLOR);
    });
  }, 0.13);
};

/** A lost anchor. */
export const anchor: Silhouette = (ctx) => {
  withTransform(ctx, 0, 0, () => {
    stroke(ctx, "M0 0V-190M-48-155H48M-85-70Q-70 0 0 0T85-70", 20, SILHOUETTE_COLOR);
    stroke(ctx, oval(0, -212, 20), 11, SILHOUETTE_COLOR);
    fill(ctx, "M-98-110L-52-66-112-50ZM98-110L52-66 112-50Z", SILHOUETTE_COLOR);
    stroke(ctx, "M-3-135V-60", 4, LIT);
  }, -0.3);
};

/** The ribs and spine of a whale. */
export const skeleton: Silhouette = (ctx) => {
  for (let rib = 0; rib < 8; rib++) {
    const [x, height] = [rib * 62 - 220, 190 + Math.sin(rib * 0.42 + 0.6) * 130];
    fill(
      ctx,
      `M${x - 12} 40C${x - 80} ${-height * 0.4} ${x - 50} ${-height} ${x + 24} ${-height}C${x - 26} ${-height * 0.85} ${
        x - 48
      } ${-height * 0.4} ${x + 14} 40Z`,
      SILHOUETTE_COLOR,
    );
    fill(ctx, oval(x + 24, -height, 33, 16, (rib - 2.3) * 0.15), SILHOUETTE_COLOR);
    stroke(ctx, `M${x + 12} ${-height - 5}h14`, 4, LIT);
  }
};

/** Tall stalks with glowing heads. */
export const lanterns: Silhouette = (ctx, random) => {
  for (let x = -40; x <= 40; x += 20) {
    const [tipX, tipY] = [x * 1.9 + random(-12, 12), -random(80, 240)];
    stroke(ctx, `M${x} 30Q${x - 18} ${tipY * 0.6} ${tipX} ${tipY}`, 6, SILHOUETTE_COLOR);
    fill(ctx, oval(tipX, tipY, 12, 15), SILHOUETTE_COLOR);
    fill(ctx, oval(tipX, tipY, 7, 10), GLOWING);
  }
};

/** A cluster of sharp spires. */
export const spires: Silhouette = (ctx, random) => {
  for (const x of [-70, 60, 0]) {
    const [height, tip] = [random(260, 520) - Math.abs(x) * 2, x * 1.4 + random(-20, 20)];
    fill(
      ctx,
      roundedPolygon([[x - 60, 60], [tip - 24, -height * 0.75], [tip, -height], [tip + 26, -height * 0.7], [
        x + 60,
        60,
      ]], 8),
      SILHOUETTE_COLOR,
    );
    stroke(ctx, `M${tip - 4} ${26 - height}L${tip - 15} ${-height * 0.74}`, 4, LIT);
  }
};
