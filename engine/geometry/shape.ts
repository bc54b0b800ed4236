/** The SDK's `Shape`, and the shape constructors (`circle`, `rectangle` and so on) that it shares with `Collider`. */
import { toPlacement, transformPoint } from "../math/placement.ts";
import { Vec2 } from "../math/vec2.ts";
import type { Polyline } from "./polyline.ts";
import {
  type PackedMember,
  packMembers,
  type ShapeData,
  type ShapeKind,
  toPoints,
  unpackMembers,
} from "./shape_data.ts";
import { findShapeError } from "./shape_validation.ts";

/** A shape as plain data. */
export type Shape = ShapeData;

/** A shape, and where it sits within a compound. */
export interface CompoundMember {
  /** The member's shape. */
  readonly shape: Shape;
  /** Pixels to the right of the compound's centre. It is 0 by default. */
  readonly x?: number;
  /** Pixels below the compound's centre. It is 0 by default. */
  readonly y?: number;
  /** Radians clockwise, about the member's own centre. It is 0 by default. */
  readonly rotation?: number;
}

/**
 * One constructor for each kind of shape. Sizes are in pixels, and points and offsets are relative to the centre. For a
 * degenerate shape, each throws a `RangeError` that says how to fix it.
 * @internal
 */
export interface ShapeConstructors<T> {
  /**
   * A rectangle around the centre, moved by `offset` if that is given.
   *
   * @example
   * ```ts
   * commands.spawn(Transform({ x: 200, y: 100 }), Collider.rectangle(32, 8));
   * ```
   */
  rectangle(width: number, height: number, offset?: Vec2): T;
  /**
   * A circle around the centre, moved by `offset` if that is given.
   *
   * @example
   * ```ts
   * commands.spawn(Transform({ x: 100, y: 50 }), Collider.circle(8), Hazard({ owner }));
   * ```
   */
  circle(radius: number, offset?: Vec2): T;
  /**
   * A rectangle with corners rounded by `radius`. `width` and `height` include the rounding.
   *
   * @example
   * ```ts
   * commands.entity(entity).insert(Collider.roundedRectangle(32, 24, 6));
   * ```
   */
  roundedRectangle(width: number, height: number, radius: number, offset?: Vec2): T;
  /**
   * An upright capsule. `length` is the length of the straight part, between the two half-circles.
   *
   * @example
   * ```ts
   * commands.entity(entity).insert(Collider.capsule(6, 20)); // 12 wide and 32 tall
   * ```
   */
  capsule(radius: number, length: number, offset?: Vec2): T;
  /**
   * A capsule whose half-circles are centred on `a` and `b`. The result is a compound that holds one rotated capsule.
   *
   * @example
   * ```ts
   * commands.entity(entity).insert(Collider.capsuleEndpoints(4, { x: 0, y: 0 }, { x: 30, y: -10 }));
   * ```
   */
  capsuleEndpoints(radius: number, a: Vec2, b: Vec2): T;
  /**
   * The straight line between two points. It has no thickness.
   *
   * @example
   * ```ts
   * commands.entity(entity).insert(Collider.segment({ x: 0, y: 0 }, { x: 120, y: 0 }));
   * ```
   */
  segment(a: Vec2, b: Vec2): T;
  /**
   * A solid triangle.
   *
   * @example
   * ```ts
   * commands.entity(entity).insert(Collider.triangle({ x: -8, y: 8 }, { x: 8, y: 8 }, { x: 0, y: -8 }));
   * ```
   */
  triangle(a: Vec2, b: Vec2, c: Vec2): T;
  /**
   * Everything on one side of an infinite line through the centre. `normal` points out of the solid side.
   *
   * @example
   * ```ts
   * // Everything below y = 400 is deadly.
   * commands.spawn(Transform({ y: 400 }), Collider.halfPlane({ x: 0, y: -1 }), Hazard());
   * ```
   */
  halfPlane(normal: Vec2, offset?: Vec2): T;
  /**
   * The smallest convex shape around the points, which may come in any order.
   *
   * @example
   * ```ts
   * const diamond = [{ x: -10, y: 0 }, { x: 10, y: 0 }, { x: 0, y: -16 }, { x: 0, y: 16 }];
   * commands.entity(entity).insert(Collider.convexHull(diamond));
   * ```
   */
  convexHull(points: readonly Vec2[]): T;
  /**
   * Line segments with no inside. A list of points is joined in order.
   *
   * @example
   * ```ts
   * commands.entity(entity).insert(Collider.polyline([{ x: 0, y: 0 }, { x: 12, y: 30 }, { x: -6, y: 60 }]));
   * ```
   */
  polyline(line: readonly Vec2[] | Polyline): T;
  /**
   * Solid triangles, each given as three indices into `points`.
   *
   * @example
   * ```ts
   * const points = [{ x: 20, y: 0 }, { x: -10, y: -12 }, { x: 0, y: 0 }, { x: -10, y: 12 }];
   * commands.entity(entity).insert(Collider.triangleMesh(points, [[0, 1, 2], [0, 2, 3]]));
   * ```
   */
  triangleMesh(points: readonly Vec2[], triangles: readonly (readonly [number, number, number])[]): T;
  /**
   * A line through evenly spaced heights, centred horizontally. A positive height is above the centre.
   *
   * @example
   * ```ts
   * commands.entity(entity).insert(Collider.heightfield([0, 12, 30, 12, 0], 160));
   * ```
   */
  heightfield(heights: readonly number[], width: number): T;
  /**
   * Solid cells of a grid, each given as a column and a row. The top-left corner of cell (0, 0) is at the centre.
   * `cellHeight` is `cellWidth` by default.
   *
   * @example
   * ```ts
   * const corner = [{ x: 0, y: 0 }, { x: 0, y: 1 }, { x: 1, y: 1 }];
   * commands.entity(entity).insert(Collider.voxels(corner, 16));
   * ```
   */
  voxels(cells: readonly Vec2[], cellWidth: number, cellHeight?: number): T;
  /**
   * Like `voxels`, but takes points in pixels, and fills each cell that holds at least one of them.
   *
   * @example
   * ```ts
   * const grains = [{ x: 3, y: 3 }, { x: 5, y: 9 }, { x: -20, y: 4 }];
   * commands.entity(entity).insert(Collider.voxelsFromPoints(grains, 16)); // Cells (0, 0) and (-2, 0)
   * ```
   */
  voxelsFromPoints(points: readonly Vec2[], cellWidth: number, cellHeight?: number): T;
  /**
   * The solid inside of an outline, which may be concave but must not cross itself.
   *
   * @example
   * ```ts
   * const arrowhead = [{ x: 20, y: 0 }, { x: -10, y: 12 }, { x: 0, y: 0 }, { x: -10, y: -12 }];
   * commands.entity(entity).insert(Collider.convexDecomposition(arrowhead));
   * ```
   */
  convexDecomposition(outline: readonly Vec2[]): T;
  /**
   * Several shapes that act as one. Make the members with `Shape`. A member may itself be a compound.
   *
   * @example
   * ```ts
   * const hammer = Collider.compound([{ shape: Shape.rectangle(40, 4) }, { shape: Shape.circle(8), x: 20 }]);
   * commands.entity(entity).insert(hammer);
   * ```
   */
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

/** The `data` of a compound that holds one capsule, from `a` to `b`. */
function packCapsule(radius: number, a: Vec2, b: Vec2): number[] {
  const [start, end] = toPoints(flattenPoints("capsule", [a, b]));
  const { x: offsetX, y: offsetY } = Vec2.lerp(start, end, 0.5);
  const height = Vec2.distance(start, end);
  // An unrotated capsule lies along the y axis.
  const rotation = Vec2.angle({ x: end.y - start.y, y: start.x - end.x });
  const capsule: PackedMember = { kind: "capsule", width: 0, height, radius, offsetX, offsetY, rotation, data: [] };
  const problem = findShapeError(capsule);
  return problem ? throwInvalid("capsule", problem) : packMembers([capsule]);
}

/** The column and row of each cell that holds a point, as a flat list with no cell repeated. */
function cellsOf(points: readonly Vec2[], width: number, height: number): number[] {
  const cells = new Map<string, number[]>();
  for (const { x, y } of toPoints(flattenPoints("voxels", points))) {
    const cell = [Math.floor(x / width) + 0, Math.floor(y / height) + 0];
    cells.set(cell.join(), cell);
  }
  return [...cells.values()].flat();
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

/**
 * Creates the shape constructors. Each validates its shape, and returns the result of passing it to `wrap`. Set
 * `reusable` if those results are never modified, so that the same one can be returned twice.
 */
export function createShapeConstructors<T>(wrap: (shape: Shape) => T, reusable: boolean = false): ShapeConstructors<T> {
  const make = (kind: ShapeKind, width: number, height: number, radius: number, data: number[], offset = ORIGIN): T => {
    const shape = { kind, width, height, radius, offsetX: offset?.x, offsetY: offset?.y, data };
    const problem = findShapeError(shape);
    return problem ? throwInvalid(kind, problem) : wrap(shape);
  };
  // The last primitive is cached: a weapon creates the same small shape repeatedly, and validating it is most of the
  // cost of a spawn.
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
    capsuleEndpoints: (radius, a, b) => from("compound", packCapsule(radius, a, b)),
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
    voxelsFromPoints: (points, width, height = width) =>
      // Without a valid cell size there are no cells, and the error is about the size.
      from("voxels", [width, height].concat(width > 0 && height > 0 ? cellsOf(points, width, height) : [])),
    convexDecomposition: (outline) =>
      from("convexDecomposition", withoutRepeatedEnd(flattenPoints("convexDecomposition", outline))),
    compound: (members) => from("compound", packMembers(requireArray("compound", members).flatMap(flattenMember))),
  };
}

/**
 * Creates shapes for spatial queries and compounds. `Collider` has the same constructors, which create a component.
 *
 * @example
 * ```ts
 * const nearbyFish = physics.overlapping(Shape.circle(64), { x: 200, y: 100 }, { with: [Fish] });
 * ```
 */
export const Shape: ShapeConstructors<Shape> = /* @__PURE__ */ createShapeConstructors((shape) => shape);
