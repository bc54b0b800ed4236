/**
 * The spatial index of all colliders in a world. It finds the colliders near an area, and gives their exact shapes for
 * collision tests.
 */
import { type Core, coreOf } from "../ecs/internal.ts";
import { ChildOf, type Entity, has, optional, query, read, type World } from "../ecs/mod.ts";
import { type ChargeFuel, sweep } from "../geometry/collide.ts";
import type { DecomposedShape } from "../geometry/decomposed_shape.ts";
import type { Shape } from "../geometry/shape.ts";
import { SHAPE_KINDS } from "../geometry/shape_data.ts";
import { Rect } from "../math/rect.ts";
import { BroadPhase } from "./broad_phase.ts";
import { Collider, CollisionLayers, Layer, Sensor, Transform, Travel } from "./components.ts";
import type { Hierarchy } from "./hierarchy.ts";
import { clampFinite, MAX_SCALE } from "./limits.ts";
import { type MotionPath, pathAt } from "./motion_path.ts";
import { ShapeCache } from "./shape_cache.ts";
import { type ChunkOf, DirectQuery } from "./direct_query.ts";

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
}

const ROW_FUEL = 6;
const COMPLEX_ROW_FUEL = 30;
const NODE_FUEL = 20;
const READ_FUEL = 80;
/** A rotating collider is tested again each time that its tip moves this many pixels, up to `MAX_TURN_STEPS` times. */
const TURN_STEP = 12;
const MAX_TURN_STEPS = 16;
const RECTANGLE = SHAPE_KINDS.indexOf("rectangle");
const CIRCLE = SHAPE_KINDS.indexOf("circle");
const ROUNDED = SHAPE_KINDS.indexOf("roundedRectangle");
const CAPSULE = SHAPE_KINDS.indexOf("capsule");
const NO_DATA: readonly number[] = [];

const COLLIDERS = query(
  read(Transform),
  read(Collider),
  optional(read(Travel)),
  optional(read(CollisionLayers)),
  has(Sensor),
  has(ChildOf),
);

type ColliderChunk = ChunkOf<typeof COLLIDERS>;

/**
 * Indexes every collider by the bounds of its path in this tick. All of its contents are derived from the world, and it
 * is rebuilt on first use after any change. Details are read only for the colliders that a search finds.
 */
export class ColliderIndex {
  readonly shapes: ShapeCache = new ShapeCache();
  readonly #world: World;
  readonly #core: Core;
  readonly #hierarchy: Hierarchy;
  readonly #query: DirectQuery<typeof COLLIDERS>;
  readonly #broadPhase: BroadPhase;
  /** Replaced, never cleared: V8 keeps the cleared entries of a long-lived map until a full garbage collection. */
  #details = new Map<Entity, ColliderDetails>();
  /** The broad phase numbers the rows of these chunks consecutively. `#chunkStarts` has each chunk's first number. */
  #chunks: readonly ColliderChunk[] = [];
  #chunkStarts: number[] = [];
  readonly #scratchBounds = new Float64Array(4);
  #indexRevision = -1;
  #detailsRevision = -1;
  #indexingFuel = 0;

  constructor(world: World, hierarchy: Hierarchy, width: number, height: number) {
    this.#world = world;
    this.#core = coreOf(world);
    this.#hierarchy = hierarchy;
    this.#query = new DirectQuery(world, COLLIDERS);
    this.#broadPhase = new BroadPhase(width, height);
  }

  /** The total fuel spent on rebuilding the index and hierarchy. That work is never skipped: every query needs it. */
  get indexingFuel(): number {
    return this.#indexingFuel + NODE_FUEL * this.#hierarchy.nodesRead;
  }

  /** The colliders that may be in an area, or may have passed through it. */
  search(area: Rect, charge: ChargeFuel): ColliderEntry[] {
    if (this.#indexRevision !== this.#core.revision) this.#rebuild();
    const found: ColliderEntry[] = [];
    for (const index of this.#broadPhase.search(area, charge)) {
      const at = lastIndexAtMost(this.#chunkStarts, index);
      const { 4: layers, 5: isSensor, 7: entities } = this.#chunks[at];
      const row = index - this.#chunkStarts[at];
      found.push({
        entity: entities[row],
        bounds: this.#broadPhase.boundsOf(index),
        member: layers ? layers.member[row] : Layer.default,
        filter: layers ? layers.filter[row] : Layer.all,
        isSensor,
      });
    }
    return found;
  }

  /** Like {@link search}, for just these entities. */
  searchAmong(entities: readonly Entity[], area: Rect, charge: ChargeFuel): ColliderEntry[] {
    const found: ColliderEntry[] = [];
    for (const entity of new Set(entities)) {
      const details = this.get(entity, charge);
      if (details && Rect.overlaps(area, details.bounds)) found.push(details);
    }
    return found;
  }

  /** An entity's collider, or undefined if it has none or its size is zero. */
  get(entity: Entity, charge: ChargeFuel): ColliderDetails | undefined {
    if (this.#detailsRevision !== this.#core.revision && this.#details.size > 0) this.#details = new Map();
    this.#detailsRevision = this.#core.revision;
    const known = this.#details.get(entity);
    if (known) return known;
    charge(READ_FUEL);
    const found = this.#query.locate(entity);
    if (!found) return undefined;
    const measured = this.#scratchBounds;
    this.#writeBounds(found.chunk, found.row, found.row + 1, measured, 0);
    if (Number.isNaN(measured[0])) return undefined;
    const { 1: transform, 2: collider, 3: travel, 4: layers, 5: isSensor, 6: isChild } = found.chunk;
    const i = found.row;
    const details: ColliderDetails = {
      entity,
      shape: {
        kind: SHAPE_KINDS[collider.kind[i]],
        width: collider.width[i],
        height: collider.height[i],
        radius: collider.radius[i],
        offsetX: collider.offsetX[i],
        offsetY: collider.offsetY[i],
        data: collider.kind[i] > CAPSULE ? this.#dataOf(entity) : NO_DATA,
      },
      path: isChild && this.#hierarchy.pathOf(entity) ||
        pathAt(transform, travel, i),
      bounds: { left: measured[0], top: measured[1], right: measured[2], bottom: measured[3] },
      member: layers ? layers.member[i] : Layer.default,
      filter: layers ? layers.filter[i] : Layer.all,
      isSensor,
      end: undefined,
      start: undefined,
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
    { shape, path }: ColliderDetails,
    moved: number,
    turned: number,
    charge: ChargeFuel,
  ): DecomposedShape | null {
    const x = path.x - path.dx * (1 - moved);
    const y = path.y - path.dy * (1 - moved);
    const rotation = path.rotation - path.turn * (1 - turned);
    return this.shapes.place(shape, { x, y, rotation, scaleX: path.scaleX, scaleY: path.scaleY }, charge);
  }

  #rebuild(): void {
    this.#indexRevision = this.#core.revision;
    const chunks = this.#chunks = this.#query.chunks();
    let total = 0;
    this.#chunkStarts = chunks.map(({ 0: count }) => (total += count) - count);
    const bounds = this.#broadPhase.reset(total);
    for (let at = 0; at < chunks.length; at++) {
      this.#indexingFuel += this.#writeBounds(chunks[at], 0, chunks[at][0], bounds, 4 * this.#chunkStarts[at]);
    }
  }

  /** Writes conservative bounds for a range of rows, or NaN for a collider with no size. Returns the fuel used. */
  #writeBounds(chunk: ColliderChunk, from: number, to: number, into: Float64Array, at: number): number {
    const { 1: transform, 2: collider, 3: travel, 6: isChild, 7: ids } = chunk;
    const { kind: kinds, radius, width, height, offsetX, offsetY } = collider;
    const { x: xs, y: ys, rotation, scaleX, scaleY } = transform;
    let fuel = 0;
    for (let i = from; i < to; i++, at += 4) {
      const kind = kinds[i];
      fuel += isChild || kind > CAPSULE ? COMPLEX_ROW_FUEL : ROW_FUEL;
      let extentX = radius[i];
      let extentY = extentX;
      if (kind === RECTANGLE || kind === ROUNDED) {
        extentX = width[i] / 2;
        extentY = height[i] / 2;
      } else if (kind === CAPSULE) extentY += height[i] / 2;
      else if (kind !== CIRCLE) extentX = extentY = this.shapes.boundingRadius(SHAPE_KINDS[kind], this.#dataOf(ids[i]));
      into[at] = NaN;
      if (!(extentX > 0 && extentY > 0)) continue;

      const path = isChild ? this.#hierarchy.pathOf(ids[i]) : undefined;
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
    return fuel;
  }

  #dataOf(entity: Entity): readonly number[] {
    return this.#world.get(entity, Collider)?.data ?? NO_DATA;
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
