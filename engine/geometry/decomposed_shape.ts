/** Splits any shape into convex parts, which is the form that the collision tests work on. */
import { type Placement, toPlacement } from "../math/placement.ts";
import { Rect } from "../math/rect.ts";
import { convexHull, decomposeOutline } from "./convex.ts";
import { box, type ConvexPart, halfPlane, polygonParts, segment, transformPart } from "./convex_part.ts";
import { type ShapeData, toPoints, unpackMembers } from "./shape_data.ts";

/**
 * A shape split into convex parts. Testing part against part supports every pair of shape kinds, which Rapier alone
 * does not, and lets the cost of a test be counted.
 */
export interface DecomposedShape {
  readonly parts: readonly ConvexPart[];
  readonly bounds: Rect;
  /** The relative cost of transforming the shape. One box costs 1. */
  readonly weight: number;
}

/** Combines one or more parts into a shape. */
export function shapeFromParts(parts: readonly ConvexPart[]): DecomposedShape {
  let bounds: Rect = parts[0];
  let weight = 0;
  for (const part of parts) {
    if (part !== bounds) bounds = Rect.union(bounds, part);
    weight += part.type === "polygon" ? 3 + part.points.length : 1;
  }
  return { parts, bounds, weight };
}

/** Splits a valid shape into convex parts. The shape's offset is not applied. */
export function decomposeShape(shape: ShapeData): DecomposedShape {
  return shapeFromParts(partsOf(shape));
}

/** Scales, rotates and moves a shape. */
export function transformShape(shape: DecomposedShape, at: Readonly<Placement>): DecomposedShape {
  const { parts } = shape;
  return shapeFromParts(
    parts.length === 1 ? transformPart(parts[0], at) : parts.flatMap((part) => transformPart(part, at)),
  );
}

function partsOf({ kind, width, height, radius, data }: ShapeData): ConvexPart[] {
  switch (kind) {
    case "rectangle":
      return [box(0, 0, width / 2, height / 2)];
    case "circle":
      return [box(0, 0, 0, 0, radius)];
    case "roundedRectangle":
      return [box(0, 0, width / 2 - radius, height / 2 - radius, radius)];
    case "capsule":
      return [box(0, 0, 0, height / 2, radius)];
    case "halfPlane":
      return [halfPlane({ x: 0, y: 0 }, { x: data[0], y: data[1] })];
    case "segment":
    case "polyline":
      return groupsOf(toPoints(data), 2).map(([a, b]) => segment(a, b));
    case "triangle":
    case "triangleMesh":
      return groupsOf(toPoints(data), 3).flatMap(polygonParts);
    case "convexHull":
      return polygonParts(convexHull(toPoints(data)));
    case "convexDecomposition": {
      // An outline that doubles back on itself can enclose nothing, and then only its edges are left.
      const rings = decomposeOutline(data);
      if (rings.length > 0) return rings.flatMap(polygonParts);
      return toPoints(data).map((point, i, all) => segment(point, all[(i + 1) % all.length]));
    }
    case "heightfield": {
      const points = data.slice(1).map((up, i) => ({ x: data[0] * (i / (data.length - 2) - 0.5), y: -up }));
      return points.slice(1).map((point, i) => segment(points[i], point));
    }
    case "voxels":
      return toPoints(data.slice(2)).map(({ x, y }) =>
        box((x + 0.5) * data[0], (y + 0.5) * data[1], data[0] / 2, data[1] / 2)
      );
    case "compound":
      return (unpackMembers(data) ?? []).flatMap((member) => {
        const at = toPlacement({ x: member.offsetX, y: member.offsetY, rotation: member.rotation });
        return partsOf(member).flatMap((part) => transformPart(part, at));
      });
  }
}

function groupsOf<T>(items: readonly T[], size: number): T[][] {
  return Array.from({ length: items.length / size }, (_, i) => items.slice(i * size, (i + 1) * size));
}
