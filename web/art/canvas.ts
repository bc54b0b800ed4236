/** Functions for painting on a 2D canvas: paths, fills, strokes and the game's outlined, flat-shaded style. */
import { OUTLINE_COLOR } from "./palette.ts";

/** The drawing context of a 2D canvas. */
export type Context2D = CanvasRenderingContext2D;

/** A shape: a path, or SVG path data. */
type Shape = Path2D | string;

/** A point, as x and y. */
export type Point = readonly [number, number];

/** An image that is painted by code, around its pivot at (0, 0). */
export interface VectorImage {
  /** The left, top, right and bottom of all that is painted. */
  readonly box: readonly [number, number, number, number];
  paint(ctx: Context2D): void;
}

/** The shadow, outline and markings that {@link paintShape} gives a shape. */
interface ShapeStyle {
  /** The colour of the hard shadow along the shape's bottom and right. */
  readonly shade?: string;
  /** The thickness of that shadow. */
  readonly depth?: number;
  /** The width of the outline. With 0 there is none. */
  readonly line?: number;
  readonly outlineColor?: string;
  /** Paints markings, which are clipped to the shape. */
  readonly inside?: () => void;
}

function pathOf(shape: Shape): Path2D {
  return typeof shape === "string" ? new Path2D(shape) : shape;
}

/** Creates a blank canvas of this size in pixels, and returns its context. */
export function createCanvas(width: number, height: number): Context2D {
  const canvas = document.createElement("canvas");
  canvas.width = Math.max(1, Math.ceil(width));
  canvas.height = Math.max(1, Math.ceil(height));
  // Each image is painted once and then uploaded, which is quickest from a canvas that is kept off the GPU.
  const ctx = canvas.getContext("2d", { willReadFrequently: true });
  if (!ctx) {
    throw new Error(`Cannot paint on a ${canvas.width}×${canvas.height} canvas: the browser is out of memory.`);
  }
  return ctx;
}

/** Fills a shape with flat colour. */
export function fill(ctx: Context2D, shape: Shape, color: string | CanvasGradient): void {
  ctx.fillStyle = color;
  ctx.fill(pathOf(shape));
}

/** Draws a line with round ends and corners. */
export function stroke(ctx: Context2D, shape: Shape, width: number, color: string = OUTLINE_COLOR): void {
  ctx.lineJoin = ctx.lineCap = "round";
  ctx.lineWidth = width;
  ctx.strokeStyle = color;
  ctx.stroke(pathOf(shape));
}

/** Draws a thick coloured line with an outline: a stalk, a branch or a rope. */
export function strokeOutlined(
  ctx: Context2D,
  shape: Shape,
  width: number,
  color: string,
  outlineColor: string = OUTLINE_COLOR,
): void {
  stroke(ctx, shape, width + 3.6, outlineColor);
  stroke(ctx, shape, width, color);
}

/** Paints a shape in the game's style: flat colour, one hard shadow and a dark outline. */
export function paintShape(ctx: Context2D, shape: Shape, color: string, style: ShapeStyle = {}): void {
  const { shade, depth = 3, line = 2.4, outlineColor, inside } = style;
  const path = pathOf(shape);
  fill(ctx, path, shade ?? color);
  if (shade || inside) {
    ctx.save();
    ctx.clip(path);
    if (shade) withTransform(ctx, -depth * 0.6, -depth, () => fill(ctx, path, color));
    inside?.();
    ctx.restore();
  }
  if (line > 0) stroke(ctx, path, line, outlineColor);
}

/** Runs `paint` with the origin translated, rotated by `angle` radians and scaled. */
export function withTransform(ctx: Context2D, x: number, y: number, paint: () => void, angle = 0, scale = 1): void {
  ctx.save();
  ctx.translate(x, y);
  ctx.rotate(angle);
  ctx.scale(scale, scale);
  paint();
  ctx.restore();
}

/** An ellipse, or a circle if only one radius is given. */
export function oval(x: number, y: number, radiusX: number, radiusY: number = radiusX, angle = 0): Path2D {
  const path = new Path2D();
  path.ellipse(x, y, radiusX, radiusY, angle, 0, Math.PI * 2);
  return path;
}

/** A polygon whose corners are rounded off, starting up to `radius` from each. */
export function roundedPolygon(points: readonly Point[], radius: number, path: Path2D = new Path2D()): Path2D {
  points.forEach(([x, y], index) => {
    const towards = (step: number): Point => {
      const [otherX, otherY] = points[(index + step + points.length) % points.length];
      const part = Math.min(0.5, radius / (Math.hypot(otherX - x, otherY - y) || 1));
      return [x + (otherX - x) * part, y + (otherY - y) * part];
    };
    if (index === 0) path.moveTo(...towards(-1));
    else path.lineTo(...towards(-1));
    path.quadraticCurveTo(x, y, ...towards(1));
  });
  path.closePath();
  return path;
}

/** A rectangle with rounded corners. */
export function roundedRect(x: number, y: number, width: number, height: number, radius: number): Path2D {
  return roundedPolygon([[x, y], [x + width, y], [x + width, y + height], [x, y + height]], radius);
}

/** A star around the origin, with one point straight up. */
export function star(points: number, outer: number, inner: number, rounding: number): Path2D {
  const corners = Array.from({ length: points * 2 }, (_, index): Point => {
    const radius = index % 2 ? inner : outer;
    return [Math.sin(index * Math.PI / points) * radius, -Math.cos(index * Math.PI / points) * radius];
  });
  return roundedPolygon(corners, rounding);
}
