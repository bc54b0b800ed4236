/** The small images that every theme shares: particle shapes, the shield, the crown, pointers and placeholders. */
import {
  type Context2D,
  fill,
  oval,
  paintShape,
  roundedPolygon,
  roundedRect,
  star,
  stroke,
  type VectorImage,
  withTransform,
} from "./canvas.ts";
import { CREAM, OUTLINE_COLOR } from "./palette.ts";

function centredImage(radius: number, paint: (ctx: Context2D) => void): VectorImage {
  return { box: [-radius, -radius, radius, radius], paint };
}

function radialGradient(ctx: Context2D, radius: number, ...stops: [at: number, color: string][]): CanvasGradient {
  const gradient = ctx.createRadialGradient(0, 0, 0, 0, 0, radius);
  for (const [at, color] of stops) gradient.addColorStop(at, color);
  return gradient;
}

/** The shared images by name. The white ones are tinted when they are drawn. */
export const SHARED_IMAGES = {
  bubble: centredImage(12, (ctx) => {
    paintShape(ctx, oval(0, 0, 10.5), "#ffffff30", { line: 2.2, outlineColor: "#ffffffe0" });
    stroke(ctx, "M-6-1.5Q-5.5-5.5-1.5-6", 2.4, "#ffffff");
  }),
  spark: centredImage(14, (ctx) => fill(ctx, "M0-13Q2-2 13 0Q2 2 0 13Q-2 2-13 0Q-2-2 0-13Z", "#ffffff")),
  smoke: centredImage(26, (ctx) => {
    const puff = "M-15-10A12 12 0 0 1 6-19A12 12 0 0 1 20-2A11 11 0 0 1 9 17A12 12 0 0 1-12 15A13 13 0 0 1-15-10Z";
    paintShape(ctx, puff, "#ffffff", { shade: "#c9c4de", depth: 6, line: 0 });
  }),
  shard: centredImage(12, (ctx) => {
    paintShape(ctx, roundedPolygon([[-10, -3], [2, -10], [10, 2], [-3, 9]], 3), "#ffffff", {
      shade: "#b9b2d0",
      depth: 4,
    });
  }),
  ring: centredImage(64, (ctx) => {
    fill(ctx, oval(0, 0, 60), radialGradient(ctx, 60, [0.55, "#ffffff00"], [1, "#ffffff70"]));
    stroke(ctx, oval(0, 0, 60), 5, "#ffffff");
  }),
  glow: centredImage(32, (ctx) => {
    fill(ctx, oval(0, 0, 32), radialGradient(ctx, 32, [0, "#ffffff"], [0.4, "#ffffff70"], [1, "#ffffff00"]));
  }),
  impact: centredImage(50, (ctx) => {
    paintShape(ctx, star(9, 49, 26, 2), "#ffc93c", { line: 3 });
    withTransform(ctx, 0, 0, () => fill(ctx, star(9, 31, 17, 2), "#ffffff"), 0.1);
  }),
  ghost: centredImage(24, (ctx) => {
    paintShape(ctx, "M0-14C13-14 12 4 3 11L9 21Q0 17-9 21L-3 11C-12 4-13-14 0-14Z", "#ffffff", { line: 0 });
    fill(ctx, "M-8-1L-18-5Q-17 5-7 5ZM8-1L18-5Q17 5 7 5Z", "#ffffff");
    stroke(ctx, "M-6-5q2 2.5 4 0M2-5q2 2.5 4 0", 1.5);
    fill(ctx, oval(0, 1.5, 1.6, 2), OUTLINE_COLOR);
    stroke(ctx, oval(0, -19, 7, 2.2), 2, "#ffe45c");
  }),
  shield: centredImage(46, (ctx) => {
    fill(ctx, oval(0, 0, 43), radialGradient(ctx, 43, [0.55, "#d8ffff10"], [1, "#d8ffff80"]));
    stroke(ctx, oval(0, 0, 43), 2.4, "#f0ffffe8");
    stroke(ctx, "M-33-13A35 35 0 0 1-15-32M-8-35h1", 4, "#ffffffe0");
    stroke(ctx, "M34 12A36 36 0 0 1 16 32", 2.5, "#ffc8f0b0");
  }),
  pickup: centredImage(40, (ctx) => {
    fill(ctx, oval(0, 0, 34), radialGradient(ctx, 34, [0, "#fffbd8d0"], [0.5, "#fff0a060"], [1, "#fff0a000"]));
    const rays = radialGradient(ctx, 39, [0.3, "#fffbd8b0"], [1, "#fff0a000"]);
    for (let ray = 0; ray < 8; ray++) {
      withTransform(ctx, 0, 0, () => fill(ctx, "M0 0L-7-39H7Z", rays), ray * Math.PI / 4);
    }
  }),
  crown: centredImage(17, (ctx) => {
    paintShape(ctx, "M-11 9L-14-8-6-1 0-12 6-1 14-8 11 9Z", "#ffc93c", { shade: "#e08a1e" });
    fill(ctx, oval(0, 3, 2.4), "#f5484a");
  }),
  /** A round badge with a tip that points right. The pivot is the badge's centre. */
  pointer: centredImage(34, (ctx) => {
    paintShape(ctx, "M16-13L31 0 16 13A20.6 20.6 0 1 1 16-13Z", "#ffffff", { line: 3 });
    fill(ctx, oval(0, 0, 16.5), "#28284c");
  }),
  alarm: centredImage(14, (ctx) => {
    fill(ctx, roundedPolygon([[-4.5, -12], [4.5, -12], [2.2, 4], [-2.2, 4]], 3), CREAM);
    fill(ctx, oval(0, 9, 3), CREAM);
  }),
  minnow: centredImage(13, (ctx) => fill(ctx, "M12 0Q3-8-6-1L-12-5-10 0-12 5-6 1Q3 8 12 0Z", "#ffffff")),
  /** The placeholder for an image that cannot be loaded. */
  missing: centredImage(18, (ctx) => {
    paintShape(ctx, roundedRect(-16, -16, 32, 32, 8), "#a67cff", { shade: "#6f4bd0" });
    stroke(ctx, "M-5.5-5C-5-12 6-12 5.5-5C5-1 0-1 0 3M0 9.5v.1", 4, CREAM);
  }),
} as const;
