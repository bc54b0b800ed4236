import { toPlacement, transformPoint } from "../math/placement.ts";
import type { Vec2 } from "../math/vec2.ts";
import type { Polyline } from "./polyline.ts";
import { type PackedMember, packMembers, type ShapeData, type ShapeKind, unpackMembers } from "./shape_data.ts";
import { findShapeError } from "./shape_validation.ts";

/** A shape as plain data. */
export type Shape = ShapeData;

/** A shape, and where it sits within a compound. */
export interface CompoundMember {
  /** The member's own shape. */
  readonly shape: Shape;
  /** From the compound's centre. It is 0 by default. */
  readonly x?: number;
  /** From the compound's centre. It is 0 by default. */
  readonly y?: number;
  /** Radians, about its own centre. */
  readonly rotation?: number;
}

/**
 * One function for each kind of shape. Each throws a `RangeError` that says how to mend a degenerate shape.
 * @internal
 */
export interface ShapeConstructors<T> {
  rectangle(width: number, height: number, offset?: Vec2): T;
  circle(radius: number, offset?: Vec2): T;
  /** `width` and `height` include the rounding. */
  roundedRectangle(width: number, height: number, radius: number, offset?: Vec2): T;
  /** Upright. `length` is that of the straight part, between the two half-circles. */
  capsule(radius: number, length: number, offset?: Vec2): T;
  segment(a: Vec2, b: Vec2): T;
  triangle(a: Vec2, b: Vec2, c: Vec2): T;
  /** All that lies behind a line through the centre. `normal` points out of it. */
  halfPlane(normal: Vec2, offset?: Vec2): T;
  /** The smallest convex shape around the points, which may come in any order. */
  convexHull(points: readonly Vec2[]): T;
  /** Lines with no inside. A list of points is joined in order. */
  polyline(line: readonly Vec2[] | Polyline): T;
  /** Solid triangles, each given as three positions in `points`. */
  triangleMesh(points: readonly Vec2[], triangles: readonly (readonly [number, number, number])[]): T;
  /** A line over evenly spaced heights, centred sideways. Heights go up from the centre. */
  heightfield(heights: readonly number[], width: number): T;
  /** Solid cells of a grid. The top-left corner of cell (0, 0) is at the centre. */
  voxels(cells: readonly Vec2[], cellWidth: number, cellHeight?: number): T;
  /** The solid inside of an outline, which may be concave but must not cross itself. */
  convexDecomposition(outline: readonly Vec2[]): T;
  compound(members: readonly CompoundMember[]): T;
}

const ORIGIN: Vec2 = { x: 0, y: 0 };

function throwInvalid(kind: ShapeKind, problem: string): never {
  throw new RangeError(`Cannot make the ${kind} shape: ${problem}.`);
}

function requireArray<T>(kind: ShapeKind, list: readonly T[]): readonly T[] {
  return Array.isArray(list) ? list : throwInvalid(kind, `it takes an array, but was given ${JSON.stringify(list)}`);
}

function flattenPoints(kind: ShapeKind, points: readonly Vec2[]): number[] {
  return requireArray(kind, points).flatMap((point) =>
    typeof point?.x === "number" && typeof point.y === "number"
      ? [point.x, point.y]
      : throwInvalid(kind, `each point must be an { x, y } of numbers, but one is ${JSON.stringify(point)}`)
  );
}

function flattenIndexedPoints(
  kind: ShapeKind,
  points: readonly Vec2[],
  groups: readonly (readonly number[])[],
): number[] {
  const size = kind === "polyline" ? 2 : 3;
  const picked = requireArray(kind, groups).flatMap((group) => {
    if (group?.length !== size) {
      throwInvalid(kind, `indices come in arrays of ${size}, but one is ${JSON.stringify(group)}`);
    }
    return group.map((i) => points[i] ?? throwInvalid(kind, `the index ${i} is not among its ${points.length} points`));
  });
  return flattenPoints(kind, picked);
}

function withoutRepeatedEnd(data: number[]): number[] {
  return data.length > 2 && data[0] === data.at(-2) && data[1] === data.at(-1) ? data.slice(0, -2) : data;
}

/** Nested compounds are flattened, so that nothing has to recurse. */
function flattenMember(member: CompoundMember): PackedMember[] {
  if (!member?.shape?.kind) throwInvalid("compound", "each member must be { shape, x?, y?, rotation? }");
  const { shape, x = 0, y = 0, rotation = 0 } = member;
  const outer = toPlacement({ x, y, rotation });
  const nested = shape.kind === "compound";
  const shift = nested ? { x: shape.offsetX, y: shape.offsetY } : ORIGIN;
  return (nested ? unpackMembers(shape.data) ?? [] : [{ ...shape, rotation: 0 }]).map((inner) => {
    const at = transformPoint(outer, { x: inner.offsetX + shift.x, y: inner.offsetY + shift.y });
    return { ...inner, offsetX: at.x, offsetY: at.y, rotation: inner.rotation + rotation };
  });
}

/** Builds the family of shape functions, each of which hands its checked shape to `wrap`. `reusable` results never change. */
export function createShapeConstructors<T>(wrap: (shape: Shape) => T, reusable: boolean = false): ShapeConstructors<T> {
  const make = (kind: ShapeKind, width: number, height: number, radius: number, data: number[], offset = ORIGIN): T => {
    const shape = { kind, width, height, radius, offsetX: offset?.x, offsetY: offset?.y, data };
    const problem = findShapeError(shape);
    return problem ? throwInvalid(kind, problem) : wrap(shape);
  };
  // A weapon asks for the same small shape again and again, and checking one is most of the cost of its spawn.
  let last: { kind: ShapeKind; width: number; height: number; radius: number; made: T } | undefined;
  const simple = (kind: ShapeKind, width: number, height: number, radius: number, offset?: Vec2): T => {
    if (offset || !reusable) return make(kind, width, height, radius, [], offset);
    if (last?.kind !== kind || last.width !== width || last.height !== height || last.radius !== radius) {
      last = { kind, width, height, radius, made: make(kind, width, height, radius, []) };
    }
    return last.made;
  };
  const from = (kind: ShapeKind, data: number[], offset?: Vec2): T => make(kind, 0, 0, 0, data, offset);
  return {
    rectangle: (width, height, offset) => simple("rectangle", width, height, 0, offset),
    circle: (radius, offset) => simple("circle", 0, 0, radius, offset),
    roundedRectangle: (width, height, radius, offset) => make("roundedRectangle", width, height, radius, [], offset),
    capsule: (radius, length, offset) => simple("capsule", 0, length, radius, offset),
    segment: (a, b) => from("segment", flattenPoints("segment", [a, b])),
    triangle: (a, b, c) => from("triangle", flattenPoints("triangle", [a, b, c])),
    halfPlane: (normal, offset) => from("halfPlane", flattenPoints("halfPlane", [normal]), offset),
    convexHull: (points) => from("convexHull", flattenPoints("convexHull", points)),
    polyline(line): T {
      if (line && "segments" in line) {
        return from("polyline", flattenIndexedPoints("polyline", line.points, line.segments));
      }
      return from(
        "polyline",
        flattenIndexedPoints("polyline", line, requireArray("polyline", line).slice(1).map((_, i) => [i, i + 1])),
      );
    },
    triangleMesh: (points, triangles) => from("triangleMesh", flattenIndexedPoints("triangleMesh", points, triangles)),
    heightfield: (heights, width) => from("heightfield", [width].concat(requireArray("heightfield", heights))),
    voxels: (cells, width, height = width) => from("voxels", [width, height].concat(flattenPoints("voxels", cells))),
    convexDecomposition: (outline) =>
      from("convexDecomposition", withoutRepeatedEnd(flattenPoints("convexDecomposition", outline))),
    compound: (members) => from("compound", packMembers(requireArray("compound", members).flatMap(flattenMember))),
  };
}

/** Makes shapes for queries and compounds. `Collider` has the same functions. */
export const Shape: ShapeConstructors<Shape> = /* @__PURE__ */ createShapeConstructors((shape) => shape);
