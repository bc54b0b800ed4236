import type { Vec2 } from "../math/vec2.ts";
import {
  isPrimitive,
  MAX_EXTENT,
  MAX_NUMBERS,
  MAX_OUTLINE,
  type ShapeData,
  toPoints,
  turnOf,
  unpackMembers,
} from "./shape_data.ts";

/** Says what is wrong with a shape and how to mend it, or gives null if it is sound. */
export function faultOf(shape: ShapeData): string | null {
  const { kind, data } = shape;
  if (!isCoordinate(shape.offsetX) || !isCoordinate(shape.offsetY)) {
    return `its offset must be an { x, y } within ±${MAX_EXTENT}, but is (${shape.offsetX}, ${shape.offsetY})`;
  }
  if (isPrimitive(kind)) return primitiveFault(shape);
  if (data.length > MAX_NUMBERS) {
    return `it takes ${data.length} numbers to describe, and the limit is ${MAX_NUMBERS}. Simplify or split it`;
  }
  const bad = data.findIndex((value) => !isCoordinate(value));
  if (bad >= 0) return `all its values must be numbers within ±${MAX_EXTENT}, but one is ${data[bad]}`;

  switch (kind) {
    case "halfPlane":
      return data.length === 2 && (data[0] !== 0 || data[1] !== 0)
        ? null
        : "its normal is zero. Give the direction that points out of it, such as { x: 0, y: -1 } for a floor";
    case "segment":
    case "polyline":
      return segmentsFault(data);
    case "triangle":
    case "triangleMesh":
      return trianglesFault(data);
    case "convexHull":
      return areaFault(toPoints(data));
    case "convexDecomposition":
      return outlineFault(toPoints(data));
    case "heightfield":
      return sizeFault("width", data[0]) ?? (data.length < 3 ? "it needs at least 2 heights" : null);
    case "voxels":
      return voxelsFault(data);
    default:
      return compoundFault(data);
  }
}

function isCoordinate(value: number): boolean {
  return typeof value === "number" && Math.abs(value) <= MAX_EXTENT;
}

function sizeFault(name: string, value: number): string | null {
  if (value > 0 && isCoordinate(value)) return null;
  const given = typeof value === "string" ? `the string "${value}"` : value;
  return `its ${name} must be a number above 0 and at most ${MAX_EXTENT}, but is ${given}`;
}

function primitiveFault({ kind, width, height, radius }: ShapeData): string | null {
  if (kind === "circle") return sizeFault("radius", radius);
  if (kind === "capsule") return sizeFault("radius", radius) ?? (height === 0 ? null : sizeFault("length", height));
  const fault = sizeFault("width", width) ?? sizeFault("height", height);
  if (fault || kind === "rectangle" || radius === 0) return fault;
  const most = Math.min(width, height) / 2;
  return radius > most ? `its radius is ${radius}, but at most ${most} fits its size` : sizeFault("radius", radius);
}

function segmentsFault(data: readonly number[]): string | null {
  if (data.length === 0 || data.length % 4 !== 0) return "it needs at least 2 points";
  for (let i = 0; i < data.length; i += 4) {
    if (data[i] === data[i + 2] && data[i + 1] === data[i + 3]) {
      return `both ends of a segment are at (${data[i]}, ${data[i + 1]}). Remove the repeated point`;
    }
  }
  return null;
}

function trianglesFault(data: readonly number[]): string | null {
  if (data.length === 0 || data.length % 6 !== 0) return "it needs at least one triangle of 3 points";
  for (let i = 0; i < data.length; i += 6) {
    const fault = areaFault(toPoints(data.slice(i, i + 6)));
    if (fault) return data.length === 6 ? fault : `in triangle ${i / 6}, ${fault}`;
  }
  return null;
}

function areaFault(points: readonly Vec2[]): string | null {
  if (points.length < 3) return `it needs at least 3 points, but has ${points.length}`;
  const first = points[0];
  const reach = (point: Vec2): number => (point.x - first.x) ** 2 + (point.y - first.y) ** 2;
  const farthest = points.reduce((best, point) => reach(point) > reach(best) ? point : best);
  return points.some((point) => Math.abs(turnOf(first, farthest, point)) > 1e-9 * reach(farthest))
    ? null
    : "the points lie on one line, so there is no area. Move one off the line, or use a segment";
}

function outlineFault(points: readonly Vec2[]): string | null {
  const count = points.length;
  if (count > MAX_OUTLINE) return `its outline has ${count} points, and the limit is ${MAX_OUTLINE}. Simplify it`;
  const fault = areaFault(points);
  if (fault) return fault;
  for (let i = 0; i < count; i++) {
    const a = points[i];
    const b = points[(i + 1) % count];
    if (a.x === b.x && a.y === b.y) return `the point (${a.x}, ${a.y}) comes twice in a row. Remove one`;
    for (let j = i + 2; j < (i === 0 ? count - 1 : count); j++) {
      const c = points[j];
      const d = points[(j + 1) % count];
      if (turnOf(a, b, c) * turnOf(a, b, d) < 0 && turnOf(c, d, a) * turnOf(c, d, b) < 0) {
        return `edges ${i} and ${j} of its outline cross. List the points in order around the shape`;
      }
    }
  }
  return null;
}

function voxelsFault(data: readonly number[]): string | null {
  const fault = sizeFault("cell width", data[0]) ?? sizeFault("cell height", data[1]);
  if (fault) return fault;
  if (data.length < 4 || data.length % 2 !== 0) return "it needs at least one cell";
  for (let i = 2; i < data.length; i++) {
    if (!Number.isInteger(data[i])) return `cells are counted in whole numbers, but one is at ${data[i]}`;
    if (!isCoordinate(data[i] * data[i % 2])) return `a cell lies more than ${MAX_EXTENT} pixels away. Move it nearer`;
  }
  return null;
}

function compoundFault(data: readonly number[]): string | null {
  const members = unpackMembers(data);
  if (!members) return "its data is malformed. Make it with Collider.compound";
  if (members.length === 0) return "it needs at least one shape";
  for (let i = 0; i < members.length; i++) {
    const fault = faultOf(members[i]);
    if (fault) return `in shape ${i} (${members[i].kind}), ${fault}`;
  }
  return null;
}
