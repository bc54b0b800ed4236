import type { Charge } from "../geometry/collide.ts";
import { type Figure, figureFrom, figureOf, placeFigure } from "../geometry/figure.ts";
import { box } from "../geometry/part.ts";
import type { Shape } from "../geometry/shape.ts";
import { isPrimitive, MAX_EXTENT, type ShapeKind } from "../geometry/shape_data.ts";
import { faultOf } from "../geometry/shape_fault.ts";
import { type Placement, transformPoint } from "../math/placement.ts";
import { Vec2 } from "../math/vec2.ts";

/** The total weight of the figures kept, past which all are dropped. About 10 MB. */
const MAX_WEIGHT = 50_000;
const PLACE_FUEL = 40;
/** A rounded part that is scaled unevenly turns into a polygon of about this weight. */
const STRETCHED_WEIGHT = 80;

type ByShape<T> = WeakMap<readonly number[], Partial<Record<ShapeKind, T>>>;

/**
 * Remembers how colliders were cut up. A component's list never changes, so the list itself is the key. Neither answers
 * nor charges depend on what is remembered, which lets a restored snapshot play on in the same way.
 */
export class ShapeCache {
  readonly #reaches: ByShape<number> = new WeakMap();
  #figures: ByShape<Figure> = new WeakMap();
  #weight = 0;

  /** How far a shape that is made from `data` extends from its centre, or -1 if it is degenerate. */
  reach(kind: ShapeKind, data: readonly number[]): number {
    return entryOf(this.#reaches, data)[kind] ??= this.#measure(kind, data);
  }

  /** The shape at a place, or null if it is degenerate or scaled to nothing. */
  place(shape: Shape, at: Readonly<Placement>, charge: Charge): Figure | null {
    const { kind, data, offsetX, offsetY } = shape;
    const simple = isPrimitive(kind);
    if (at.scaleX === 0 || at.scaleY === 0 || Math.max(Math.abs(offsetX), Math.abs(offsetY)) > MAX_EXTENT) return null;
    if (simple ? faultOf(shape) !== null : this.reach(kind, data) < 0) return null;
    if ((kind === "circle" || kind === "rectangle") && at.rotation === 0 && at.scaleX === 1 && at.scaleY === 1) {
      charge(PLACE_FUEL);
      const x = at.x + offsetX;
      const y = at.y + offsetY;
      return figureFrom([
        kind === "circle" ? box(x, y, 0, 0, shape.radius) : box(x, y, shape.width / 2, shape.height / 2),
      ]);
    }
    const figure = simple ? figureOf(shape) : this.#figure(kind, data);
    const isEven = Math.abs(at.scaleX) === Math.abs(at.scaleY);
    const stretch = isEven || (shape.radius === 0 && kind !== "compound") ? 1 : STRETCHED_WEIGHT;
    charge(PLACE_FUEL * (figure.weight * stretch + (simple ? 0 : data.length)));
    const { x, y } = transformPoint(at, { x: offsetX, y: offsetY });
    return placeFigure(figure, { x, y, rotation: at.rotation, scaleX: at.scaleX, scaleY: at.scaleY });
  }

  #measure(kind: ShapeKind, data: readonly number[]): number {
    if (faultOf(bare(kind, data)) !== null) return -1;
    const { left, top, right, bottom } = this.#figure(kind, data).bounds;
    return Vec2.length({ x: Math.max(-left, right), y: Math.max(-top, bottom) });
  }

  #figure(kind: ShapeKind, data: readonly number[]): Figure {
    const known = this.#figures.get(data)?.[kind];
    if (known) return known;
    const figure = figureOf(bare(kind, data));
    if ((this.#weight += figure.weight) > MAX_WEIGHT) {
      this.#figures = new WeakMap();
      this.#weight = figure.weight;
    }
    return entryOf(this.#figures, data)[kind] = figure;
  }
}

function bare(kind: ShapeKind, data: readonly number[]): Shape {
  return { kind, width: 0, height: 0, radius: 0, offsetX: 0, offsetY: 0, data };
}

function entryOf<T>(cache: ByShape<T>, data: readonly number[]): Partial<Record<ShapeKind, T>> {
  let entry = cache.get(data);
  if (!entry) cache.set(data, entry = {});
  return entry;
}
