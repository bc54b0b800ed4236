/** Finds degenerate and oversized shapes, and builds the explanation that goes into the error message. */
import type { Vec2 } from "../math/vec2.ts";
import {
  doubleSignedArea,
  isPrimitive,
  MAX_DATA_LENGTH,
  MAX_EXTENT,
  MAX_OUTLINE_POINTS,
  type ShapeData,
  toPoints,
  unpackMembers,
} from "./shape_data.ts";

/** Returns what is wrong with a shape and how to fix it, or null if the shape is valid. */
export function findShapeError(shape: ShapeData): string | null {
  const { kind, data } = shape;
  if (!isCoordinate(shape.offsetX) || !isCoordinate(shape.offsetY)) {
    return `its offset must be an { x, y } within ±${MAX_EXTENT}, but is (${shape.offsetX}, ${shape.offsetY})`;
  }
  if (isPrimitive(kind)) return primitiveError(shape);
  if (data.length > MAX_DATA_LENGTH) {
    return `it takes ${data.length} numbers to describe, and the limit is ${MAX_DATA_LENGTH}. Simplify or split it`;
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
      return segmentsError(data);
    case "triangle":
    case "triangleMesh":
      return trianglesError(data);
    case "convexHull":
      return areaError(toPoints(data));
    case "convexDecomposition":
      return outlineError(toPoints(data));
    case "heightfield":
      return sizeError("width", data[0]) ?? (data.length < 3 ? "it needs at least 2 heights" : null);
    case "voxels":
      return voxelsError(data);
    default:
      return compoundError(data);
  }
}

function isCoordinate(value: number): boolean {
  return typeof value === "number" && Math.abs(value) <= MAX_EXTENT;
}

function sizeError(name: string, value: number): string | null {
  if (value > 0 && isCoordinate(value)) return null;
  const given = typeof value === "string" ? `the string "${value}"` : value;
  return `its ${name} must be a number above 0 and at most ${MAX_EXTENT}, but is ${given}`;
}

function primitiveError({ kind, width, height, radius }: ShapeData): string | null {
  if (kind === "circle") return sizeError("radius", radius);
  if (kind === "capsule") return sizeError("radius", radius) ?? (height === 0 ? null : sizeError("length", height));
  const error = sizeError("width", width) ?? sizeError("height", height);
  if (error || kind === "rectangle" || radius === 0) return error;
  const maxRadius = Math.min(width, height) / 2;
  return radius > maxRadius
    ? `its radius is ${radius}, but at most ${maxRadius} fits its size`
    : sizeError("radius", radius);
}

function segmentsError(data: readonly number[]): string | null {
  if (data.length === 0 || data.length % 4 !== 0) return "it needs at least 2 points";
  for (let i = 0; i < data.length; i += 4) {
    if (data[i] === data[i + 2] && data[i + 1] === data[i + 3]) {
      return `both ends of a segment are at (${data[i]}, ${data[i + 1]}). Remove the repeated point`;
    }
  }
  return null;
}

function trianglesError(data: readonly number[]): string | null {
  if (data.length === 0 || data.length % 6 !== 0) return "it needs at least one triangle of 3 points";
  for (let i = 0; i < data.length; i += 6) {
    const error = areaError(toPoints(data.slice(i, i + 6)));
    if (error) return data.length === 6 ? error : `in triangle ${i / 6}, ${error}`;
  }
  return null;
}

function areaError(points: readonly Vec2[]): string | null {
  if (points.length < 3) return `it needs at least 3 points, but has ${points.length}`;
  const first = points[0];
  const squaredDistance = (point: Vec2): number => (point.x - first.x) ** 2 + (point.y - first.y) ** 2;
  const farthest = points.reduce((best, point) => squaredDistance(point) > squaredDistance(best) ? point : best);
  return points.some((point) => Math.abs(doubleSignedArea(first, farthest, point)) > 1e-9 * squaredDistance(farthest))
    ? null
    : "the points lie on one line, so there is no area. Move one off the line, or use a segment";
}

function outlineError(points: readonly Vec2[]): string | null {
  const count = points.length;
  if (count > MAX_OUTLINE_POINTS) {
    return `its outline has ${count} points, and the limit is ${MAX_OUTLINE_POINTS}. Simplify it`;
  }
  const error = areaError(points);
  if (error) return error;
  for (let i = 0; i < count; i++) {
    const a = points[i];
    const b = points[(i + 1) % count];
    if (a.x === b.x && a.y === b.y) return `the point (${a.x}, ${a.y}) comes twice in a row. Remove one`;
    for (let j = i + 2; j < (i === 0 ? count - 1 : count); j++) {
      const c = points[j];
      const d = points[(j + 1) % count];
      if (
        doubleSignedArea(a, b, c) * doubleSignedArea(a, b, d) < 0 &&
        doubleSignedArea(c, d, a) * doubleSignedArea(c, d, b) < 0
      ) {
        return `edges ${i} and ${j} of its outline cross. List the points in order around the shape`;
      }
    }
  }
  return null;
}

function voxelsError(data: readonly number[]): string | null {
  const error = sizeError("cell width", data[0]) ?? sizeError("cell height", data[1]);
  if (error) return error;
  if (data.length < 4 || data.length % 2 !== 0) return "it needs at least one cell";
  for (let i = 2; i < data.length; i++) {
    if (!Number.isInteger(data[i])) return `cells are counted in whole numbers, but one is at ${data[i]}`;
    if (!isCoordinate(data[i] * data[i % 2])) return `a cell lies more than ${MAX_EXTENT} pixels away. Move it nearer`;
  }
  return null;
}

function compoundError(data: readonly number[]): string | null {
  const members = unpackMembers(data);
  if (!members) return "its data is malformed. Make it with Collider.compound";
  if (members.length === 0) return "it needs at least one shape";
  for (let i = 0; i < members.length; i++) {
    const error = findShapeError(members[i]);
    if (error) return `in shape ${i} (${members[i].kind}), ${error}`;
  }
  return null;
}
