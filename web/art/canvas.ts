import { OUTLINE_COLOR } from "./palette.ts";

/** What all the art is painted with. */
export type Context2D = CanvasRenderingContext2D;

/** A shape: a path, or SVG path data. */
type Shape = Path2D | string;

/** A point, as x and y. */
export type Point = readonly [number, number];

/** A picture, painted around its own pivot at (0, 0). */
export interface VectorImage {
  /** The left, top, right and bottom of all that is painted. */
  readonly box: readonly [number, number, number, number];
  paint(brush: Context2D): void;
}

/** How a cut-out is finished. */
interface ShapeStyle {
  /** The colour of the hard shadow along its bottom and right. */
  readonly shade?: string;
  readonly depth?: number;
  /** The width of the outline. */
  readonly line?: number;
  readonly ink?: string;
  /** Paints markings, which are kept inside the shape. */
  readonly inside?: () => void;
}

function pathOf(shape: Shape): Path2D {
  return typeof shape === "string" ? new Path2D(shape) : shape;
}

/** A blank canvas of this size in pixels, and its brush. */
export function createCanvas(width: number, height: number): Context2D {
  const canvas = document.createElement("canvas");
  canvas.width = Math.max(1, Math.ceil(width));
  canvas.height = Math.max(1, Math.ceil(height));
  // Each picture is painted once and then uploaded, which is quickest from a canvas that is kept off the GPU.
  const brush = canvas.getContext("2d", { willReadFrequently: true });
  if (!brush) {
    throw new Error(`Cannot paint on a ${canvas.width}×${canvas.height} canvas: the browser is out of memory.`);
  }
  return brush;
}

/** Fills a shape with flat colour. */
export function fill(brush: Context2D, shape: Shape, color: string | CanvasGradient): void {
  brush.fillStyle = color;
  brush.fill(pathOf(shape));
}

/** Draws a line with round ends and corners. */
export function stroke(brush: Context2D, shape: Shape, width: number, color: string = OUTLINE_COLOR): void {
  brush.lineJoin = brush.lineCap = "round";
  brush.lineWidth = width;
  brush.strokeStyle = color;
  brush.stroke(pathOf(shape));
}

/** Draws a thick coloured line with an outline: a stalk, a branch or a rope. */
export function strokeOutlined(
  brush: Context2D,
  shape: Shape,
  width: number,
  color: string,
  ink: string = OUTLINE_COLOR,
): void {
  stroke(brush, shape, width + 3.6, ink);
  stroke(brush, shape, width, color);
}

/** Paints a shape in the house style: flat colour, one hard shadow and an ink outline. */
export function paintShape(brush: Context2D, shape: Shape, color: string, style: ShapeStyle = {}): void {
  const { shade, depth = 3, line = 2.4, ink, inside } = style;
  const path = pathOf(shape);
  fill(brush, path, shade ?? color);
  if (shade || inside) {
    brush.save();
    brush.clip(path);
    if (shade) withTransform(brush, -depth * 0.6, -depth, () => fill(brush, path, color));
    inside?.();
    brush.restore();
  }
  if (line > 0) stroke(brush, path, line, ink);
}

/** Runs `paint` with the origin moved, turned and scaled. */
export function withTransform(brush: Context2D, x: number, y: number, paint: () => void, turn = 0, scale = 1): void {
  brush.save();
  brush.translate(x, y);
  brush.rotate(turn);
  brush.scale(scale, scale);
  paint();
  brush.restore();
}

/** An ellipse, or a circle if only one radius is given. */
export function oval(x: number, y: number, radiusX: number, radiusY: number = radiusX, turn = 0): Path2D {
  const path = new Path2D();
  path.ellipse(x, y, radiusX, radiusY, turn, 0, Math.PI * 2);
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
