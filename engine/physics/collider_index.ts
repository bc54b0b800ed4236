/**
 * The spatial index of all colliders in a world. It finds the colliders near an area, and gives their exact shapes for
 * collision tests.
 */
import { type Core, QueryState, type TableChunk } from "../ecs/internal.ts";
import { type Entity, has, query, withAll } from "../ecs/mod.ts";
import { type ChargeFuel, sweep } from "../geometry/collide.ts";
import type { DecomposedShape } from "../geometry/decomposed_shape.ts";
import type { Shape } from "../geometry/shape.ts";
import { SHAPE_KINDS } from "../geometry/shape_data.ts";
import { Rect } from "../math/rect.ts";
import { BroadPhase } from "./broad_phase.ts";
import type { ColumnReader, EntityTable } from "./column_reader.ts";
import { Collider, Layer, Sensor, Transform } from "./components.ts";
import type { Hierarchy } from "./hierarchy.ts";
import { clampFinite, MAX_SCALE } from "./limits.ts";
import { type MotionPath, pathAt } from "./motion_path.ts";
import { ShapeCache } from "./shape_cache.ts";
import type { UnpaidFuel } from "./unpaid_fuel.ts";

/** What a search of the index returns for one collider. */
export interface ColliderEntry {
  readonly entity: Entity;
  /** Encloses the collider along the whole of its path in this tick. */
  readonly bounds: Rect;
  readonly member: number;
  readonly filter: number;
  readonly isSensor: boolean;
}

/** A collider with its shape and motion, which the exact tests need. */
export interface ColliderDetails extends ColliderEntry {
  readonly shape: Shape;
  readonly path: MotionPath;
  /**
   * The shape in map space at the end and at the start of this tick's move. Each is undefined until it is first needed,
   * and null if the shape is degenerate.
   */
  end: DecomposedShape | null | undefined;
  start: DecomposedShape | null | undefined;
  /** Whether the shape has been placed, which pays for its decomposition. */
  wasPlaced: boolean;
}

const TABLE_FUEL = 40;
const ROW_FUEL = 8;
const COMPLEX_ROW_FUEL = 30;
const READ_FUEL = 150;
/** A rotating collider is tested again each time that its tip moves this many pixels, up to `MAX_TURN_STEPS` times. */
const TURN_STEP = 12;
const MAX_TURN_STEPS = 16;
const RECTANGLE = SHAPE_KINDS.indexOf("rectangle");
const CIRCLE = SHAPE_KINDS.indexOf("circle");
const ROUNDED = SHAPE_KINDS.indexOf("roundedRectangle");
const CAPSULE = SHAPE_KINDS.indexOf("capsule");
const NO_DATA: readonly number[] = [];

const COLLIDERS = query(has(Sensor), withAll(Transform, Collider));

/**
 * Indexes every collider by the bounds of its path in this tick. All of its contents are derived from the world, and it
 * is rebuilt on first use after any change. Details are read only for the colliders that a search finds. The work
 * that cannot be skipped goes to `unpaid`.
 */
export class ColliderIndex {
  readonly shapes: ShapeCache = new ShapeCache();
  readonly #core: Core;
  readonly #columns: ColumnReader;
  readonly #hierarchy: Hierarchy;
  readonly #unpaid: UnpaidFuel;
  readonly #query: QueryState;
  readonly #broadPhase: BroadPhase;
  /** Replaced, never cleared: V8 keeps the cleared entries of a long-lived map until a full garbage collection. */
  #details = new Map<Entity, ColliderDetails>();
  /** The broad phase numbers the rows of these chunks consecutively. `#chunkStarts` has each chunk's first number. */
  #chunks: readonly TableChunk[] = [];
  #chunkStarts: number[] = [];
  readonly #scratchBounds = new Float64Array(4);
  #indexRevision = -1;
  #detailsRevision = -1;

  /** `size` is that of the area in which most colliders will lie. */
  constructor(
    core: Core,
    columns: ColumnReader,
    hierarchy: Hierarchy,
    unpaid: UnpaidFuel,
    size: { readonly width: number; readonly height: number },
  ) {
    this.#core = core;
    this.#columns = columns;
    this.#hierarchy = hierarchy;
    this.#unpaid = unpaid;
    this.#query = new QueryState(core, COLLIDERS);
    this.#broadPhase = new BroadPhase(size.width, size.height, unpaid);
  }

  /** The colliders that may be in an area, or may have passed through it. Each adds `fuel` for its author. */
  search(area: Rect, fuel: number, charge: ChargeFuel): ColliderEntry[] {
    if (this.#indexRevision !== this.#columns.revision) this.#rebuild();
    const found: ColliderEntry[] = [];
    for (const index of this.#broadPhase.search(area, charge)) {
      const at = lastIndexAtMost(this.#chunkStarts, index);
      const { table, columns: { 0: sensor } } = this.#chunks[at];
      const layers = this.#columns.layers(table);
      const row = index - this.#chunkStarts[at];
      this.#unpaid.add(this.#broadPhase.authors[index], fuel);
      found.push({
        entity: table.entities[row] as Entity,
        bounds: this.#broadPhase.boundsOf(index),
        member: layers ? layers.member[row] : Layer.default,
        filter: layers ? layers.filter[row] : Layer.all,
        isSensor: sensor !== undefined,
      });
    }
    return found;
  }

  /** Like {@link search}, for just these entities. */
  searchAmong(entities: readonly Entity[], area: Rect, fuel: number, charge: ChargeFuel): ColliderEntry[] {
    charge(fuel * entities.length);
    const found: ColliderEntry[] = [];
    for (const entity of new Set(entities)) {
      const details = this.get(entity, charge);
      if (details && Rect.overlaps(area, details.bounds)) found.push(details);
    }
    return found;
  }

  /** An entity's collider, or undefined if it has none or its size is zero. */
  get(entity: Entity, charge: ChargeFuel): ColliderDetails | undefined {
    const columns = this.#columns;
    const { revision } = columns;
    if (this.#detailsRevision !== revision && this.#details.size > 0) this.#details = new Map();
    this.#detailsRevision = revision;
    const known = this.#details.get(entity);
    if (known) return known;
    charge(READ_FUEL);
    const i = this.#query.find(entity);
    if (i < 0) return undefined;
    const { table, columns: { 0: sensor } } = this.#query.located!;
    const measured = this.#scratchBounds;
    this.#writeBounds(table, i, i + 1, measured, 0, revision);
    if (Number.isNaN(measured[0])) return undefined;
    const collider = columns.colliders(table);
    const layers = columns.layers(table);
    const details: ColliderDetails = {
      entity,
      shape: {
        kind: SHAPE_KINDS[collider.kind[i]],
        width: collider.width[i],
        height: collider.height[i],
        radius: collider.radius[i],
        offsetX: collider.offsetX[i],
        offsetY: collider.offsetY[i],
        data: collider.kind[i] > CAPSULE ? columns.shapeData(table)[i] : NO_DATA,
      },
      path: columns.parents(table)
        ? this.#hierarchy.pathOf(entity, revision)
        : pathAt(columns.transforms(table), columns.travels(table), i),
      bounds: { left: measured[0], top: measured[1], right: measured[2], bottom: measured[3] },
      member: layers ? layers.member[i] : Layer.default,
      filter: layers ? layers.filter[i] : Layer.all,
      isSensor: sensor !== undefined,
      end: undefined,
      start: undefined,
      wasPlaced: false,
    };
    this.#details.set(entity, details);
    return details;
  }

  /** An entity's collider in map space where it is now, or null if it has no valid collider. */
  currentShape(entity: Entity, charge: ChargeFuel): DecomposedShape | null {
    const details = this.get(entity, charge);
    return details ? details.end ??= this.#shapeAt(details, 1, 1, charge) : null;
  }

  /** A collider in map space at the position where this tick's move began, with its current rotation. */
  startShape(details: ColliderDetails, charge: ChargeFuel): DecomposedShape | null {
    return details.start ??= this.#shapeAt(details, 0, 1, charge);
  }

  /** The fraction of this tick at which two colliders first touched, or null. */
  timeOfImpact(a: ColliderDetails, b: ColliderDetails, charge: ChargeFuel): number | null {
    const steps = Math.max(turnSteps(a), turnSteps(b));
    const dx = (a.path.dx - b.path.dx) / steps;
    const dy = (a.path.dy - b.path.dy) / steps;
    for (let step = 0; step < steps; step++) {
      const one = steps === 1 ? this.startShape(a, charge) : this.#shapeAt(a, step / steps, (step + 1) / steps, charge);
      const other = steps === 1
        ? this.startShape(b, charge)
        : this.#shapeAt(b, step / steps, (step + 1) / steps, charge);
      const time = one && other && sweep(one, dx, dy, other, charge);
      if (time !== null) return (step + time) / steps;
    }
    return null;
  }

  /** A collider in map space after the fraction `moved` of this tick's move, and `turned` of its rotation. */
  #shapeAt(
    details: ColliderDetails,
    moved: number,
    turned: number,
    charge: ChargeFuel,
  ): DecomposedShape | null {
    const { shape, path, wasPlaced } = details;
    const x = path.x - path.dx * (1 - moved);
    const y = path.y - path.dy * (1 - moved);
    const rotation = path.rotation - path.turn * (1 - turned);
    const at = { x, y, rotation, scaleX: path.scaleX, scaleY: path.scaleY };
    const placed = this.shapes.place(shape, at, charge, wasPlaced);
    details.wasPlaced = true;
    return placed;
  }

  #rebuild(): void {
    const revision = this.#indexRevision = this.#columns.revision;
    const unpaid = this.#unpaid;
    const chunks = this.#chunks = this.#query.occupied();
    let total = 0;
    this.#chunkStarts = chunks.map(({ count }) => (total += count) - count);
    const bounds = this.#broadPhase.reset(total);
    const { authors } = this.#broadPhase;
    for (let at = 0; at < chunks.length; at++) {
      const { table, count } = chunks[at];
      const start = this.#chunkStarts[at];
      const { kind } = this.#columns.colliders(table);
      this.#writeBounds(table, 0, count, bounds, 4 * start, revision);
      for (let i = 0; i < count; i++) {
        const author = authors[start + i] = unpaid.authorIndexOf(table.entities[i] as Entity);
        unpaid.add(author, kind[i] > CAPSULE ? COMPLEX_ROW_FUEL : ROW_FUEL);
        // A stopped mod can no longer pay, and its entities are about to be despawned.
        if (this.#core.authors[author].retired) bounds[4 * (start + i)] = NaN;
      }
      unpaid.add(authors[start], TABLE_FUEL);
    }
  }

  /** Writes conservative bounds for a range of rows, or NaN for a collider with no size. */
  #writeBounds(table: EntityTable, from: number, to: number, into: Float64Array, at: number, revision: number): void {
    const columns = this.#columns;
    const travel = columns.travels(table);
    const data = columns.shapeData(table);
    const isChild = columns.parents(table) !== undefined;
    const { kind: kinds, radius, width, height, offsetX, offsetY } = columns.colliders(table);
    const { x: xs, y: ys, rotation, scaleX, scaleY } = columns.transforms(table)!;
    for (let i = from; i < to; i++, at += 4) {
      const kind = kinds[i];
      let extentX = radius[i];
      let extentY = extentX;
      if (kind === RECTANGLE || kind === ROUNDED) {
        extentX = width[i] / 2;
        extentY = height[i] / 2;
      } else if (kind === CAPSULE) extentY += height[i] / 2;
      else if (kind !== CIRCLE) extentX = extentY = this.shapes.boundingRadius(SHAPE_KINDS[kind], data[i]);
      into[at] = NaN;
      if (!(extentX > 0 && extentY > 0)) continue;

      const path = isChild ? this.#hierarchy.pathOf(table.entities[i] as Entity, revision) : undefined;
      extentX = (extentX + Math.abs(offsetX[i])) * Math.min(MAX_SCALE, Math.abs(path ? path.scaleX : scaleX[i]));
      extentY = (extentY + Math.abs(offsetY[i])) * Math.min(MAX_SCALE, Math.abs(path ? path.scaleY : scaleY[i]));
      if (!(extentX > 0 && extentY > 0)) continue;
      const isTilted = path
        ? path.rotation !== 0 || path.turn !== 0
        : rotation[i] !== 0 || (travel !== undefined && travel.rotation[i] !== 0);
      if (isTilted) extentX = extentY = Math.sqrt(extentX * extentX + extentY * extentY);
      const x = clampFinite(path ? path.x : xs[i]);
      const y = clampFinite(path ? path.y : ys[i]);
      const dx = clampFinite(path ? path.dx : travel ? travel.x[i] : 0);
      const dy = clampFinite(path ? path.dy : travel ? travel.y[i] : 0);
      // These are max(d, 0) and min(d, 0), without a branch that would be mispredicted when many colliders move.
      into[at] = x - extentX - (dx + Math.abs(dx)) / 2;
      into[at + 1] = y - extentY - (dy + Math.abs(dy)) / 2;
      into[at + 2] = x + extentX - (dx - Math.abs(dx)) / 2;
      into[at + 3] = y + extentY - (dy - Math.abs(dy)) / 2;
    }
  }
}

/** How many steps a collider's move is split into, so that its rotation is followed closely enough. */
function turnSteps({ path, bounds }: ColliderDetails): number {
  if (path.turn === 0) return 1;
  // The bounds of a rotating collider enclose the circle that its tip traces, at both ends of its move.
  const radius = (bounds.right - bounds.left - Math.abs(path.dx)) / 2;
  return Math.max(1, Math.min(MAX_TURN_STEPS, Math.ceil(Math.abs(path.turn) * radius / TURN_STEP))) || 1;
}

/** Binary search for the index of the last number that is at most `value`. */
function lastIndexAtMost(ascending: readonly number[], value: number): number {
  let low = 0;
  for (let high = ascending.length - 1; low < high;) {
    const middle = (low + high + 1) >> 1;
    if (ascending[middle] <= value) low = middle;
    else high = middle - 1;
  }
  return low;
}
