/** The flat data format of a shape, its size limits, and the packing of a compound's members into that format. */
import type { Vec2 } from "../math/vec2.ts";

/** Every kind of shape. A compound stores its members' kinds as indices into this list, so only add to its end. */
export const SHAPE_KINDS = [
  "rectangle",
  "circle",
  "roundedRectangle",
  "capsule",
  "segment",
  "triangle",
  "halfPlane",
  "convexHull",
  "polyline",
  "triangleMesh",
  "heightfield",
  "voxels",
  "convexDecomposition",
  "compound",
] as const;

/**
 * The name of a kind of shape.
 * @internal
 */
export type ShapeKind = (typeof SHAPE_KINDS)[number];

/**
 * A shape, as flat data that fits in a component. Rectangles, circles, rounded rectangles and capsules use `width`,
 * `height` and `radius` (a capsule's `height` is that of its straight part). All other kinds use `data`.
 */
export interface ShapeData {
  readonly kind: ShapeKind;
  readonly width: number;
  readonly height: number;
  readonly radius: number;
  /** How far the shape sits from its entity's centre. */
  readonly offsetX: number;
  readonly offsetY: number;
  readonly data: readonly number[];
}

/** The largest size or coordinate in a shape, in pixels. */
export const MAX_EXTENT = 100_000;
/** The maximum length of one shape's `data`. */
export const MAX_DATA_LENGTH = 2048;
/** The maximum number of points in a `convexDecomposition` outline. Validating one takes quadratic time. */
export const MAX_OUTLINE_POINTS = 128;

/** In a compound's `data`, each member starts with: kind, width, height, radius, x, y, rotation and length of data. */
const MEMBER_HEADER_LENGTH = 8;

/** One shape within a compound. Its offset is its position in the compound. */
export interface PackedMember extends ShapeData {
  readonly rotation: number;
}

/** Whether `width`, `height` and `radius` describe this kind in full. */
export function isPrimitive(kind: ShapeKind): boolean {
  return kind === "rectangle" || kind === "circle" || kind === "roundedRectangle" || kind === "capsule";
}

/** Writes the `data` of a compound. */
export function packMembers(members: readonly PackedMember[]): number[] {
  return members.flatMap(({ kind, width, height, radius, offsetX, offsetY, rotation, data }) =>
    [SHAPE_KINDS.indexOf(kind), width, height, radius, offsetX, offsetY, rotation, data.length].concat(data)
  );
}

/** Reads the `data` of a compound, or gives null if it is malformed. */
export function unpackMembers(data: readonly number[]): PackedMember[] | null {
  const members: PackedMember[] = [];
  for (let at = 0; at < data.length;) {
    const [index, width, height, radius, offsetX, offsetY, rotation, length] = data.slice(
      at,
      at += MEMBER_HEADER_LENGTH,
    );
    const kind: ShapeKind | undefined = SHAPE_KINDS[index];
    if (!kind || kind === "compound" || !Number.isInteger(length) || length < 0 || at + length > data.length) {
      return null;
    }
    members.push({ kind, width, height, radius, offsetX, offsetY, rotation, data: data.slice(at, at += length) });
  }
  return members;
}

/** Converts a list of alternating x and y to points. */
export function toPoints(data: readonly number[]): Vec2[] {
  const points: Vec2[] = [];
  for (let i = 0; i + 1 < data.length; i += 2) points.push({ x: data[i], y: data[i + 1] });
  return points;
}

/** Twice the signed area of a triangle: positive if it runs clockwise on screen. */
export function doubleSignedArea(a: Vec2, b: Vec2, c: Vec2): number {
  return (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
}
