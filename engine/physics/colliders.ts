import { ChildOf, type Entity, has, optional, query, read, type World } from "../ecs/mod.ts";
import { type Charge, sweep } from "../geometry/collide.ts";
import type { Figure } from "../geometry/figure.ts";
import type { Shape } from "../geometry/shape.ts";
import { isPrimitive, SHAPE_KINDS } from "../geometry/shape_data.ts";
import type { Rect } from "../math/rect.ts";
import { BroadPhase } from "./broad_phase.ts";
import { Collider, CollisionLayers, Layer, Sensor, Transform, Travel } from "./components.ts";
import { type Hierarchy, type Path, toPath } from "./hierarchy.ts";
import { MAX_SCALE, tame } from "./limits.ts";
import { ShapeCache } from "./shape_cache.ts";
import { type Watch, watch } from "./watch.ts";

/** One entity's collider, read in full. */
export interface Placed {
  readonly entity: Entity;
  readonly shape: Shape;
  readonly path: Path;
  /** Where it is now, and the same but back where its move began. Null if the shape is degenerate. */
  end?: Figure | null;
  start?: Figure | null;
}

const ROW_FUEL = 5;
const LINKED_FUEL = 40;
const READ_FUEL = 150;
/** A turning collider is tested again each time that its tip moves this many pixels, up to `MAX_TURN_STEPS` times. */
const TURN_STEP = 12;
const MAX_TURN_STEPS = 16;
const RECTANGLE = SHAPE_KINDS.indexOf("rectangle");
const CIRCLE = SHAPE_KINDS.indexOf("circle");
const ROUNDED = SHAPE_KINDS.indexOf("roundedRectangle");
const CAPSULE = SHAPE_KINDS.indexOf("capsule");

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
  readonly #placed = new Map<Entity, Placed | undefined>();
  #indexed = -1;
  #read = -1;

  constructor(world: World, hierarchy: Hierarchy, width: number, height: number) {
    this.#world = world;
    this.#hierarchy = hierarchy;
    this.#all = watch(world, COLLIDERS);
    this.#broadPhase = new BroadPhase(width, height);
  }

  /** The numbers of the colliders that may be in an area, or may have passed through it. */
  search(area: Rect, charge: Charge): number[] {
    if (this.#indexed !== this.#world.revision) charge(this.#index());
    return this.#broadPhase.search(area, charge);
  }

  boundsOf(index: number): Rect {
    return this.#broadPhase.boundsOf(index);
  }

  /** An entity's collider, if it has one. */
  get(entity: Entity, charge: Charge): Placed | undefined {
    const world = this.#world;
    if (this.#read !== world.revision) this.#placed.clear();
    this.#read = world.revision;
    let placed = this.#placed.get(entity);
    if (placed) return placed;
    charge(READ_FUEL);
    const shape = world.get(entity, Collider);
    const transform = world.get(entity, Transform);
    if (!shape || !transform) return undefined;
    const travel = world.get(entity, Travel);
    const path = world.has(entity, ChildOf) && this.#hierarchy.pathOf(entity) ||
      toPath(transform, travel?.x, travel?.y, travel?.rotation);
    this.#placed.set(entity, placed = { entity, shape, path });
    return placed;
  }

  /** An entity's collider where it is now, or null if it has none that is sound. */
  figureOf(entity: Entity, charge: Charge): Figure | null {
    const placed = this.get(entity, charge);
    return placed ? placed.end ??= this.shapes.place(placed.shape, placed.path, charge) : null;
  }

  /** A collider moved back to where its move began. */
  startOf(placed: Placed, charge: Charge): Figure | null {
    return placed.start ??= this.#during(placed, 0, 1, charge);
  }

  /** Bounds that hold the whole of a collider's path. */
  sweptBounds(placed: Placed, charge: Charge): Rect | null {
    const { x, y, dx, dy, turn } = placed.path;
    const start = this.startOf(placed, charge);
    if (!start) return null;
    const reach = turn === 0 ? 0 : reachOf(start, x - dx, y - dy);
    const { left, top, right, bottom } = turn === 0
      ? start.bounds
      : { left: x - dx - reach, top: y - dy - reach, right: x - dx + reach, bottom: y - dy + reach };
    return {
      left: left + Math.min(0, dx),
      top: top + Math.min(0, dy),
      right: right + Math.max(0, dx),
      bottom: bottom + Math.max(0, dy),
    };
  }

  /** The fraction of this tick at which two colliders first touched, or null. */
  meeting(a: Placed, b: Placed, charge: Charge): number | null {
    const steps = Math.max(this.#turnSteps(a, charge), this.#turnSteps(b, charge));
    const dx = (a.path.dx - b.path.dx) / steps;
    const dy = (a.path.dy - b.path.dy) / steps;
    for (let step = 0; step < steps; step++) {
      const [one, other] = [a, b].map((each) =>
        steps === 1 ? this.startOf(each, charge) : this.#during(each, step / steps, (step + 1) / steps, charge)
      );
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

  #turnSteps(placed: Placed, charge: Charge): number {
    const { x, y, dx, dy, turn } = placed.path;
    const start = turn !== 0 && this.startOf(placed, charge);
    return start
      ? Math.min(MAX_TURN_STEPS, Math.ceil(Math.abs(turn) * reachOf(start, x - dx, y - dy) / TURN_STEP)) || 1
      : 1;
  }

  /** Fills the broad phase, and gives the fuel that this took. */
  #index(): number {
    const broadPhase = this.#broadPhase;
    const { entities, members, filters, sensors } = this;
    let size = 0;
    let fuel = 0;
    this.#indexed = this.#world.revision;
    broadPhase.clear();
    this.#all.chunks((count, transform, collider, travel, layers, isSensor, isChild, ids) => {
      const { kind, width, height, radius, offsetX, offsetY } = collider;
      fuel += count * (isChild ? LINKED_FUEL : ROW_FUEL);
      for (let i = 0; i < count; i++) {
        let reachX = radius[i];
        let reachY = reachX;
        if (kind[i] === RECTANGLE || kind[i] === ROUNDED) {
          reachX = width[i] / 2;
          reachY = height[i] / 2;
        } else if (kind[i] === CAPSULE) reachY += height[i] / 2;
        else if (kind[i] !== CIRCLE) {
          const shape = this.#world.get(ids[i], Collider);
          reachX = reachY = shape && !isPrimitive(shape.kind) ? this.shapes.reach(shape.kind, shape.data) : -1;
          fuel += LINKED_FUEL;
        }
        if (!(reachX >= 0 && reachY >= 0)) continue;

        const path = isChild ? this.#hierarchy.pathOf(ids[i]) : undefined;
        reachX = (reachX + Math.abs(offsetX[i])) * Math.abs(path ? path.scaleX : tame(transform.scaleX[i], MAX_SCALE));
        reachY = (reachY + Math.abs(offsetY[i])) * Math.abs(path ? path.scaleY : tame(transform.scaleY[i], MAX_SCALE));
        if (!(reachX > 0 && reachY > 0)) continue;
        const isTilted = path ? path.rotation || path.turn : transform.rotation[i] || travel?.rotation[i];
        if (isTilted) reachX = reachY = Math.sqrt(reachX * reachX + reachY * reachY);
        const x = path ? path.x : tame(transform.x[i]);
        const y = path ? path.y : tame(transform.y[i]);
        const dx = path ? path.dx : travel ? tame(travel.x[i]) : 0;
        const dy = path ? path.dy : travel ? tame(travel.y[i]) : 0;
        broadPhase.add(
          x - reachX - (dx > 0 ? dx : 0),
          y - reachY - (dy > 0 ? dy : 0),
          x + reachX - (dx < 0 ? dx : 0),
          y + reachY - (dy < 0 ? dy : 0),
        );
        entities[size] = ids[i];
        members[size] = layers ? layers.member[i] : Layer.default;
        filters[size] = layers ? layers.filter[i] : Layer.all;
        sensors[size++] = isSensor;
      }
    });
    return fuel;
  }
}

/** How far a figure extends from a point, at most. */
function reachOf({ bounds }: Figure, x: number, y: number): number {
  const wide = Math.max(x - bounds.left, bounds.right - x);
  const tall = Math.max(y - bounds.top, bounds.bottom - y);
  return Math.sqrt(wide * wide + tall * tall);
}
