import { ChildOf, type Entity, has, optional, query, read, type World } from "../ecs/mod.ts";
import { type Charge, sweep } from "../geometry/collide.ts";
import type { Figure } from "../geometry/figure.ts";
import type { Shape } from "../geometry/shape.ts";
import { SHAPE_KINDS } from "../geometry/shape_data.ts";
import type { Rect } from "../math/rect.ts";
import { BroadPhase } from "./broad_phase.ts";
import { Collider, CollisionLayers, Layer, Sensor, Transform, Travel } from "./components.ts";
import { type Hierarchy, type Path, placementAt, toPath } from "./hierarchy.ts";
import { MAX_SCALE, tame } from "./limits.ts";
import { ShapeCache } from "./shape_cache.ts";
import { type ChunkOf, Watch } from "./watch.ts";

/** One entity's collider, read in full. */
export interface Placed {
  readonly entity: Entity;
  readonly shape: Shape;
  readonly path: Path;
  /** Holds the whole of its path in this tick. */
  readonly bounds: Rect;
  /** How far it extends from its centre, at most. */
  readonly reach: number;
  readonly member: number;
  readonly filter: number;
  readonly isSensor: boolean;
  /** Its figures, once they are needed: where it is now, and back where its move began. Null if it is degenerate. */
  end: Figure | null | undefined;
  start: Figure | null | undefined;
}

const ROW_FUEL = 6;
const LINKED_FUEL = 30;
const NODE_FUEL = 20;
const READ_FUEL = 80;
/** A turning collider is tested again each time that its tip moves this many pixels, up to `MAX_TURN_STEPS` times. */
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

/**
 * An index of every collider, by the bounds of its path in this tick. It holds nothing that is not in the world, and is
 * made again on first use after any change. Only the few colliders that a search turns up are ever read in full.
 */
export class Colliders {
  readonly shapes: ShapeCache = new ShapeCache();
  /** By the numbers that {@link search} gives. */
  readonly entities: Entity[] = [];
  readonly members: number[] = [];
  readonly filters: number[] = [];
  readonly sensors: boolean[] = [];
  readonly #world: World;
  readonly #hierarchy: Hierarchy;
  readonly #all: Watch<typeof COLLIDERS>;
  readonly #broadPhase: BroadPhase;
  readonly #placed = new Map<Entity, Placed>();
  /** Left, top, right, bottom and reach, as `#measure` last found them. */
  readonly #measured = new Float64Array(5);
  #indexedAt = -1;
  #placedAt = -1;
  #upkeep = 0;

  constructor(world: World, hierarchy: Hierarchy, width: number, height: number) {
    this.#world = world;
    this.#hierarchy = hierarchy;
    this.#all = new Watch(world, COLLIDERS);
    this.#broadPhase = new BroadPhase(width, height);
  }

  /** The fuel spent so far on keeping up with the world. It is never refused, as every query depends on it. */
  get upkeep(): number {
    return this.#upkeep + NODE_FUEL * this.#hierarchy.nodesRead;
  }

  /** The numbers of the colliders that may be in an area, or may have passed through it. */
  search(area: Rect, charge: Charge): number[] {
    if (this.#indexedAt !== this.#world.revision) this.#index();
    return this.#broadPhase.search(area, charge);
  }

  boundsOf(index: number): Rect {
    return this.#broadPhase.boundsOf(index);
  }

  /** An entity's collider, if it has one with any size. */
  get(entity: Entity, charge: Charge): Placed | undefined {
    if (this.#placedAt !== this.#world.revision && this.#placed.size > 0) this.#placed.clear();
    this.#placedAt = this.#world.revision;
    const known = this.#placed.get(entity);
    if (known) return known;
    charge(READ_FUEL);
    const found = this.#all.locate(entity);
    if (!found || !this.#measure(found.chunk, found.row)) return undefined;
    const { 1: transform, 2: collider, 3: travel, 4: layers, 5: isSensor, 6: isChild } = found.chunk;
    const i = found.row;
    const measured = this.#measured;
    const placed: Placed = {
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
        toPath(placementAt(transform, i), travel?.x[i], travel?.y[i], travel?.rotation[i]),
      bounds: { left: measured[0], top: measured[1], right: measured[2], bottom: measured[3] },
      reach: measured[4],
      member: layers ? layers.member[i] : Layer.default,
      filter: layers ? layers.filter[i] : Layer.all,
      isSensor,
      end: undefined,
      start: undefined,
    };
    this.#placed.set(entity, placed);
    return placed;
  }

  /** An entity's collider where it is now, or null if it has none that is sound. */
  figureOf(entity: Entity, charge: Charge): Figure | null {
    const placed = this.get(entity, charge);
    return placed ? placed.end ??= this.#during(placed, 1, 1, charge) : null;
  }

  /** A collider moved back to where its move began. */
  startOf(placed: Placed, charge: Charge): Figure | null {
    return placed.start ??= this.#during(placed, 0, 1, charge);
  }

  /** The fraction of this tick at which two colliders first touched, or null. */
  meeting(a: Placed, b: Placed, charge: Charge): number | null {
    const steps = Math.max(turnSteps(a), turnSteps(b));
    const dx = (a.path.dx - b.path.dx) / steps;
    const dy = (a.path.dy - b.path.dy) / steps;
    for (let step = 0; step < steps; step++) {
      const one = steps === 1 ? this.startOf(a, charge) : this.#during(a, step / steps, (step + 1) / steps, charge);
      const other = steps === 1 ? this.startOf(b, charge) : this.#during(b, step / steps, (step + 1) / steps, charge);
      const time = one && other && sweep(one, dx, dy, other, charge);
      if (time !== null) return (step + time) / steps;
    }
    return null;
  }

  /** A collider as far along its path as `moved`, and as far through its turn as `turned`. */
  #during({ shape, path }: Placed, moved: number, turned: number, charge: Charge): Figure | null {
    const x = path.x - path.dx * (1 - moved);
    const y = path.y - path.dy * (1 - moved);
    const rotation = path.rotation - path.turn * (1 - turned);
    return this.shapes.place(shape, { x, y, rotation, scaleX: path.scaleX, scaleY: path.scaleY }, charge);
  }

  #index(): void {
    const { entities, members, filters, sensors } = this;
    const measured = this.#measured;
    let size = 0;
    let fuel = 0;
    this.#indexedAt = this.#world.revision;
    this.#broadPhase.clear();
    for (const chunk of this.#all.chunks()) {
      const { 0: count, 2: { kind }, 4: layers, 5: isSensor, 6: isChild, 7: ids } = chunk;
      for (let i = 0; i < count; i++) {
        fuel += isChild || kind[i] > CAPSULE ? LINKED_FUEL : ROW_FUEL;
        if (!this.#measure(chunk, i)) continue;
        this.#broadPhase.add(measured);
        entities[size] = ids[i];
        members[size] = layers ? layers.member[i] : Layer.default;
        filters[size] = layers ? layers.filter[i] : Layer.all;
        sensors[size++] = isSensor;
      }
    }
    this.#upkeep += fuel;
  }

  /** Finds loose bounds for one row without making any objects, and says whether its collider has any size. */
  #measure(chunk: ChunkOf<typeof COLLIDERS>, i: number): boolean {
    const { 1: transform, 2: collider, 3: travel, 6: isChild, 7: ids } = chunk;
    const kind = collider.kind[i];
    let reachX = collider.radius[i];
    let reachY = reachX;
    if (kind === RECTANGLE || kind === ROUNDED) {
      reachX = collider.width[i] / 2;
      reachY = collider.height[i] / 2;
    } else if (kind === CAPSULE) reachY += collider.height[i] / 2;
    else if (kind !== CIRCLE) reachX = reachY = this.shapes.reach(SHAPE_KINDS[kind], this.#dataOf(ids[i]));
    if (!(reachX > 0 && reachY > 0)) return false;

    const path = isChild ? this.#hierarchy.pathOf(ids[i]) : undefined;
    reachX = (reachX + Math.abs(collider.offsetX[i])) *
      Math.abs(path ? path.scaleX : tame(transform.scaleX[i], MAX_SCALE));
    reachY = (reachY + Math.abs(collider.offsetY[i])) *
      Math.abs(path ? path.scaleY : tame(transform.scaleY[i], MAX_SCALE));
    if (!(reachX > 0 && reachY > 0)) return false;
    const measured = this.#measured;
    measured[4] = Math.sqrt(reachX * reachX + reachY * reachY);
    const isTilted = path
      ? path.rotation !== 0 || path.turn !== 0
      : transform.rotation[i] !== 0 || (travel !== undefined && travel.rotation[i] !== 0);
    if (isTilted) reachX = reachY = measured[4];
    const x = path ? path.x : tame(transform.x[i]);
    const y = path ? path.y : tame(transform.y[i]);
    const dx = path ? path.dx : travel ? tame(travel.x[i]) : 0;
    const dy = path ? path.dy : travel ? tame(travel.y[i]) : 0;
    measured[0] = x - reachX - Math.max(dx, 0);
    measured[1] = y - reachY - Math.max(dy, 0);
    measured[2] = x + reachX - Math.min(dx, 0);
    measured[3] = y + reachY - Math.min(dy, 0);
    return true;
  }

  #dataOf(entity: Entity): readonly number[] {
    return this.#world.get(entity, Collider)?.data ?? NO_DATA;
  }
}

function turnSteps({ path, reach }: Placed): number {
  return path.turn === 0 ? 1 : Math.min(MAX_TURN_STEPS, Math.ceil(Math.abs(path.turn) * reach / TURN_STEP)) || 1;
}
