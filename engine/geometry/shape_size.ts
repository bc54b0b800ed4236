/** Measures a shape from its `data` in linear time, without validating or decomposing it. */
import { Vec2 } from "../math/vec2.ts";
import { isPrimitive, MAX_DATA_LENGTH, type ShapeData, type ShapeKind, unpackMembers } from "./shape_data.ts";

/** How large a shape is, and how costly it is to use. */
export interface ShapeSize {
  /** No part of the shape is farther than this from its centre. It is -1 if the data is too long or is malformed. */
  readonly radius: number;
  /** The fuel that it costs to validate the shape, and to split it into convex parts. */
  readonly decompositionFuel: number;
}

const SHAPE_FUEL = 200;
const NUMBER_FUEL = 50;
/** Checking an outline for crossings, and merging its triangles, take quadratic time. */
const OUTLINE_FUEL = { linear: 90, quadratic: 0.5 };
const UNUSABLE: ShapeSize = { radius: -1, decompositionFuel: 0 };

/** Measures a shape of a kind that `data` describes. */
export function measureShape(kind: ShapeKind, data: readonly number[]): ShapeSize {
  if (data.length > MAX_DATA_LENGTH) return UNUSABLE;
  if (kind !== "compound") {
    return { radius: Vec2.length(extentOf(kind, data)), decompositionFuel: decompositionFuelOf(kind, data) };
  }
  const members = unpackMembers(data);
  if (!members) return UNUSABLE;
  const extent = { x: 0, y: 0 };
  let decompositionFuel = decompositionFuelOf(kind, data);
  for (const member of members) {
    const { x, y, rounding } = memberExtentOf(member);
    const cos = Math.abs(Math.cos(member.rotation));
    const sin = Math.abs(Math.sin(member.rotation));
    extent.x = Math.max(extent.x, Math.abs(member.offsetX) + cos * x + sin * y + rounding);
    extent.y = Math.max(extent.y, Math.abs(member.offsetY) + sin * x + cos * y + rounding);
    decompositionFuel += decompositionFuelOf(member.kind, member.data);
  }
  return { radius: Vec2.length(extent), decompositionFuel };
}

function decompositionFuelOf(kind: ShapeKind, { length }: readonly number[]): number {
  const perNumber = kind === "convexDecomposition"
    ? OUTLINE_FUEL.linear + OUTLINE_FUEL.quadratic * length
    : NUMBER_FUEL;
  return SHAPE_FUEL + Math.ceil(perNumber * length);
}

/** Half the width and height of a rectangle that holds the member once it is inflated by `rounding`. */
function memberExtentOf({ kind, width, height, radius, data }: ShapeData): Vec2 & { readonly rounding: number } {
  if (kind === "halfPlane") return { x: 0, y: 0, rounding: Infinity };
  if (!isPrimitive(kind)) return { ...extentOf(kind, data), rounding: 0 };
  if (kind === "rectangle") return { x: width / 2, y: height / 2, rounding: 0 };
  if (kind === "roundedRectangle") return { x: width / 2 - radius, y: height / 2 - radius, rounding: radius };
  return { x: 0, y: kind === "capsule" ? height / 2 : 0, rounding: radius };
}

/** The largest distance of any point of the shape from its centre, along each axis. */
function extentOf(kind: ShapeKind, data: readonly number[]): Vec2 {
  switch (kind) {
    case "halfPlane":
      return { x: Infinity, y: Infinity };
    case "heightfield":
      return { x: data[0] / 2, y: largestDistance(data, 1, 1) };
    case "voxels":
      return {
        x: data[0] * (largestDistance(data, 2, 2, 0.5) + 0.5),
        y: data[1] * (largestDistance(data, 3, 2, 0.5) + 0.5),
      };
    default:
      return { x: largestDistance(data, 0, 2), y: largestDistance(data, 1, 2) };
  }
}

/** The largest magnitude of `data[i] + shift`, for every `step`th index from `first`. */
function largestDistance(data: readonly number[], first: number, step: number, shift: number = 0): number {
  let largest = 0;
  for (let i = first; i < data.length; i += step) largest = Math.max(largest, Math.abs(data[i] + shift));
  return largest;
}
