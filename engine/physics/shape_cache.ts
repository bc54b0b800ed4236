/** Caches the convex decomposition of collider shapes, and places shapes in map space for collision tests. */
import type { ChargeFuel } from "../geometry/collide.ts";
import { type DecomposedShape, decomposeShape, shapeFromParts, transformShape } from "../geometry/decomposed_shape.ts";
import { box } from "../geometry/convex_part.ts";
import type { Shape } from "../geometry/shape.ts";
import { isPrimitive, MAX_EXTENT, type ShapeKind } from "../geometry/shape_data.ts";
import { measureShape, type ShapeSize } from "../geometry/shape_size.ts";
import { findShapeError } from "../geometry/shape_validation.ts";
import { type Placement, transformPoint } from "../math/placement.ts";

/** When the total `weight` of the cached shapes passes this, the cache is emptied. It is about 10 MB. */
const MAX_WEIGHT = 40_000;
const PLACE_FUEL = 40;
/** A rounded part that is scaled unevenly turns into a polygon, which costs about this much weight. */
const STRETCHED_WEIGHT = 55;

type ByShape<T> = WeakMap<readonly number[], Partial<Record<ShapeKind, T>>>;

/**
 * A component's list is immutable, so a shape's `data` array is itself the cache key. Neither results nor fuel charges
 * depend on what is cached, so that a restored snapshot plays on identically.
 */
export class ShapeCache {
  /** Measuring a list is not charged. It happens once, and costs less than a mod pays to send the list. */
  readonly #sizes: ByShape<ShapeSize> = new WeakMap();
  /** Null stands for a degenerate shape. */
  #decomposed: ByShape<DecomposedShape | null> = new WeakMap();
  #weight = 0;

  /** How far a shape that is made from `data` extends from its centre. It is not above 0 if the data is unusable. */
  boundingRadius(kind: ShapeKind, data: readonly number[]): number {
    return this.#sizeOf(kind, data).radius;
  }

  /**
   * The shape, decomposed and transformed by `at`, or null if it is degenerate or has a scale of zero. The decomposition
   * is charged as if it were not cached. Pass `isRepeat` to leave that out, if the same test has just paid for it.
   */
  place(shape: Shape, at: Readonly<Placement>, charge: ChargeFuel, isRepeat: boolean = false): DecomposedShape | null {
    const { kind, data, offsetX, offsetY } = shape;
    const simple = isPrimitive(kind);
    if (at.scaleX === 0 || at.scaleY === 0 || Math.max(Math.abs(offsetX), Math.abs(offsetY)) > MAX_EXTENT) return null;
    charge(PLACE_FUEL + (simple || isRepeat ? 0 : this.#sizeOf(kind, data).decompositionFuel));
    if (simple && findShapeError(shape) !== null) return null;
    if ((kind === "circle" || kind === "rectangle") && at.rotation === 0 && at.scaleX === 1 && at.scaleY === 1) {
      const x = at.x + offsetX;
      const y = at.y + offsetY;
      return shapeFromParts([
        kind === "circle" ? box(x, y, 0, 0, shape.radius) : box(x, y, shape.width / 2, shape.height / 2),
      ]);
    }
    const decomposed = simple ? decomposeShape(shape) : this.#decompose(kind, data);
    if (!decomposed) return null;
    const mayStretch = Math.abs(at.scaleX) !== Math.abs(at.scaleY) && (simple ? shape.radius > 0 : kind === "compound");
    charge(PLACE_FUEL * (decomposed.weight + (mayStretch ? STRETCHED_WEIGHT * decomposed.parts.length : 0)));
    const { x, y } = transformPoint(at, { x: offsetX, y: offsetY });
    return transformShape(decomposed, { x, y, rotation: at.rotation, scaleX: at.scaleX, scaleY: at.scaleY });
  }

  #sizeOf(kind: ShapeKind, data: readonly number[]): ShapeSize {
    return entryOf(this.#sizes, data)[kind] ??= measureShape(kind, data);
  }

  #decompose(kind: ShapeKind, data: readonly number[]): DecomposedShape | null {
    const known = this.#decomposed.get(data)?.[kind];
    if (known !== undefined) return known;
    const shape = { kind, width: 0, height: 0, radius: 0, offsetX: 0, offsetY: 0, data };
    const decomposed = findShapeError(shape) === null ? decomposeShape(shape) : null;
    const weight = decomposed?.weight ?? 0;
    if ((this.#weight += weight) > MAX_WEIGHT) {
      this.#decomposed = new WeakMap();
      this.#weight = weight;
    }
    return entryOf(this.#decomposed, data)[kind] = decomposed;
  }
}

function entryOf<T>(cache: ByShape<T>, data: readonly number[]): Partial<Record<ShapeKind, T>> {
  let entry = cache.get(data);
  if (!entry) cache.set(data, entry = {});
  return entry;
}
