/** Caches the convex decomposition of collider shapes, and places shapes in map space for collision tests. */
import type { ChargeFuel } from "../geometry/collide.ts";
import { type DecomposedShape, decomposeShape, shapeFromParts, transformShape } from "../geometry/decomposed_shape.ts";
import { box } from "../geometry/convex_part.ts";
import type { Shape } from "../geometry/shape.ts";
import { isPrimitive, MAX_EXTENT, type ShapeKind } from "../geometry/shape_data.ts";
import { findShapeError } from "../geometry/shape_validation.ts";
import { type Placement, transformPoint } from "../math/placement.ts";
import { Vec2 } from "../math/vec2.ts";

/** When the total `weight` of the cached shapes passes this, the cache is emptied. It is about 10 MB. */
const MAX_WEIGHT = 50_000;
const PLACE_FUEL = 40;
/** A rounded part that is scaled unevenly turns into a polygon of about this weight. */
const STRETCHED_WEIGHT = 80;

type ByShape<T> = WeakMap<readonly number[], Partial<Record<ShapeKind, T>>>;

/**
 * A component's list is immutable, so a shape's `data` array is itself the cache key. Neither results nor fuel charges
 * depend on what is cached, so that a restored snapshot plays on identically.
 */
export class ShapeCache {
  readonly #radii: ByShape<number> = new WeakMap();
  #decomposed: ByShape<DecomposedShape> = new WeakMap();
  #weight = 0;

  /** How far a shape that is made from `data` extends from its centre, or -1 if it is degenerate. */
  boundingRadius(kind: ShapeKind, data: readonly number[]): number {
    return entryOf(this.#radii, data)[kind] ??= this.#measureRadius(kind, data);
  }

  /** The shape, decomposed and transformed by `at`, or null if it is degenerate or has a scale of zero. */
  place(shape: Shape, at: Readonly<Placement>, charge: ChargeFuel): DecomposedShape | null {
    const { kind, data, offsetX, offsetY } = shape;
    const simple = isPrimitive(kind);
    if (at.scaleX === 0 || at.scaleY === 0 || Math.max(Math.abs(offsetX), Math.abs(offsetY)) > MAX_EXTENT) return null;
    if (simple ? findShapeError(shape) !== null : this.boundingRadius(kind, data) < 0) return null;
    if ((kind === "circle" || kind === "rectangle") && at.rotation === 0 && at.scaleX === 1 && at.scaleY === 1) {
      charge(PLACE_FUEL);
      const x = at.x + offsetX;
      const y = at.y + offsetY;
      return shapeFromParts([
        kind === "circle" ? box(x, y, 0, 0, shape.radius) : box(x, y, shape.width / 2, shape.height / 2),
      ]);
    }
    const decomposed = simple ? decomposeShape(shape) : this.#decompose(kind, data);
    const isUniform = Math.abs(at.scaleX) === Math.abs(at.scaleY);
    const stretch = isUniform || (shape.radius === 0 && kind !== "compound") ? 1 : STRETCHED_WEIGHT;
    charge(PLACE_FUEL * (decomposed.weight * stretch + (simple ? 0 : data.length)));
    const { x, y } = transformPoint(at, { x: offsetX, y: offsetY });
    return transformShape(decomposed, { x, y, rotation: at.rotation, scaleX: at.scaleX, scaleY: at.scaleY });
  }

  #measureRadius(kind: ShapeKind, data: readonly number[]): number {
    if (findShapeError(shapeFromData(kind, data)) !== null) return -1;
    const { left, top, right, bottom } = this.#decompose(kind, data).bounds;
    return Vec2.length({ x: Math.max(-left, right), y: Math.max(-top, bottom) });
  }

  #decompose(kind: ShapeKind, data: readonly number[]): DecomposedShape {
    const known = this.#decomposed.get(data)?.[kind];
    if (known) return known;
    const decomposed = decomposeShape(shapeFromData(kind, data));
    if ((this.#weight += decomposed.weight) > MAX_WEIGHT) {
      this.#decomposed = new WeakMap();
      this.#weight = decomposed.weight;
    }
    return entryOf(this.#decomposed, data)[kind] = decomposed;
  }
}

function shapeFromData(kind: ShapeKind, data: readonly number[]): Shape {
  return { kind, width: 0, height: 0, radius: 0, offsetX: 0, offsetY: 0, data };
}

function entryOf<T>(cache: ByShape<T>, data: readonly number[]): Partial<Record<ShapeKind, T>> {
  let entry = cache.get(data);
  if (!entry) cache.set(data, entry = {});
  return entry;
}
