/** Moves each entity that has a `Body` by one tick: gravity, drag, collision with terrain, bounce and friction. */
import { ChildOf, type Entity, has, optional, query, read, without, write } from "../ecs/mod.ts";
import { SHAPE_KINDS } from "../geometry/shape_data.ts";
import { Terrain, type TerrainCell } from "../map/terrain.ts";
import { compose, inverseTransformPoint, type Placement } from "../math/placement.ts";
import { Rect } from "../math/rect.ts";
import { Vec2 } from "../math/vec2.ts";
import {
  Body,
  Collider,
  CollisionLayers,
  Layer,
  ManualMotion,
  Sensor,
  Transform,
  Travel,
  Velocity,
} from "./components.ts";
import type { PhysicsBudget } from "./budget.ts";
import { clampFinite } from "./limits.ts";
import { moveBox, stepsOf, type TileGrid } from "./move_box.ts";
import { MutableMotionPath, storeMotion } from "./motion_path.ts";
import type { PhysicsSpace } from "./spatial_queries.ts";
import type { ChunkOf, MarkChanged } from "./direct_query.ts";

/** The entities that fall, and stop at terrain. */
export const BODIES = query(
  write(Transform),
  write(Velocity),
  write(Body),
  optional(write(Travel)),
  optional(read(Collider)),
  optional(read(CollisionLayers)),
  has(ChildOf),
  without(ManualMotion),
);

type BodyChunk = ChunkOf<typeof BODIES>;

/** The index in `BODIES` of each term that is written. */
const TERM = { transform: 0, velocity: 1, body: 2, travel: 3 };

/** How far, in pixels, a body's box may extend from its centre. */
const MAX_HALF_EXTENT = 512;
/** A child that moves less than this, in pixels, stays put: converting to map space and back would make it drift. */
const MIN_CHILD_MOVE = 1e-9;
/** Every body is charged this much, which covers a move whose steps and cells cost up to `USUAL_MOVE_FUEL`. */
const BODY_FUEL = 60;
const USUAL_MOVE_FUEL = 60;
const STEP_FUEL = 12;
const CELL_FUEL = 4;
const PARENT_FUEL = 120;
const BOUNDS_FUEL = 150;
const DEPENETRATION_FUEL = 3000;
const DESCENDANT_FUEL = 80;
const RECTANGLE = SHAPE_KINDS.indexOf("rectangle");
const CIRCLE = SHAPE_KINDS.indexOf("circle");
const POINT: Rect = { left: 0, top: 0, right: 0, bottom: 0 };
const EMPTY_TERRAIN = new Terrain({ tileWidth: 32, tileHeight: 32, rows: [] });

/** A view of a terrain that counts how many cells are read, so that the work can be charged. */
class MeteredGrid implements TileGrid {
  readonly tileWidth: number;
  readonly tileHeight: number;
  readonly columns: number;
  readonly rows: number;
  cellsRead = 0;

  constructor(readonly terrain: Terrain) {
    this.tileWidth = terrain.tileWidth;
    this.tileHeight = terrain.tileHeight;
    this.columns = terrain.columns;
    this.rows = terrain.rows;
  }

  cell(column: number, row: number): TerrainCell {
    this.cellsRead++;
    return this.terrain.cell(column, row);
  }
}

/** Moves bodies by one tick. A body moves in map space even if it has a parent. */
export class BodyMover {
  readonly #space: PhysicsSpace;
  readonly #budget: PhysicsBudget;
  readonly #grid: MeteredGrid;
  readonly #emptyGrid = new MeteredGrid(EMPTY_TERRAIN);
  // Scratch values, reused for each body: its placement in map space, its box relative to its centre, and the same box
  // in the form that `moveBox` takes.
  readonly #placement = new MutableMotionPath();
  readonly #localBounds = { left: 0, top: 0, right: 0, bottom: 0 };
  readonly #box = { x: 0, y: 0, width: 0, height: 0 };

  constructor(space: PhysicsSpace, budget: PhysicsBudget, terrain: Terrain) {
    this.#space = space;
    this.#budget = budget;
    this.#grid = new MeteredGrid(terrain);
  }

  move(chunk: BodyChunk, markChanged: MarkChanged, delta: number): void {
    const { 0: count, 7: isChild, 8: entities } = chunk;
    this.#budget.unpaid.addRows(entities, count, BODY_FUEL + (isChild ? PARENT_FUEL : 0));
    for (let i = 0; i < count; i++) {
      if (!this.#budget.isOverBudget(entities[i])) this.#moveRow(chunk, i, markChanged, delta);
    }
  }

  #moveRow(chunk: BodyChunk, i: number, markChanged: MarkChanged, delta: number): void {
    const { 1: transform, 2: velocity, 3: body, 4: travel, 6: layers, 7: isChild, 8: entities } = chunk;
    const dragFactor = 1 / (1 + Math.max(0, clampFinite(body.drag[i])) * delta);
    const gravityStep = clampFinite(body.gravity[i]) * delta;
    let speedX = clampFinite(velocity.x[i]) * dragFactor;
    let speedY = (clampFinite(velocity.y[i]) + gravityStep) * dragFactor;
    const turn = clampFinite(velocity.angular[i]) * delta;

    const startX = transform.x[i];
    const startY = transform.y[i];
    // The rotation comes first, because it changes the bounds of the descendants' colliders.
    if (storeMotion(transform, i, startX, startY, transform.rotation[i] + turn)) markChanged(TERM.transform, i);
    const at = this.#placement.setPlacement(
      startX,
      startY,
      transform.rotation[i],
      transform.scaleX[i],
      transform.scaleY[i],
    );
    const parent = isChild ? this.#parentOf(entities[i]) : undefined;
    if (parent) at.copyPlacement(compose(parent, at));
    const localBounds = this.#localBoundsOf(chunk, i, at);
    const offsetX = (localBounds.left + localBounds.right) / 2;
    const offsetY = (localBounds.top + localBounds.bottom) / 2;
    const grid = layers && (layers.filter[i] & Layer.terrain) === 0 ? this.#emptyGrid : this.#grid;
    const dropThrough = body.dropThrough[i] === 1;
    grid.cellsRead = 0;
    const maxPenetration = body.grounded[i] === 1
      ? grid.tileHeight / 2
      : Math.abs(turn) * Math.max(-localBounds.left, localBounds.right);
    const lift = dropThrough || speedY < 0 || maxPenetration === 0
      ? 0
      : platformPenetration(grid, at, localBounds, maxPenetration);
    const box = this.#box;
    box.x = at.x + offsetX;
    box.y = at.y + offsetY - lift;
    box.width = localBounds.right - localBounds.left;
    box.height = localBounds.bottom - localBounds.top;
    const end = moveBox(grid, box, speedX * delta, speedY * delta, dropThrough);
    const fuel = STEP_FUEL * stepsOf(grid, speedX * delta, speedY * delta) + CELL_FUEL * grid.cellsRead +
      (end.depenetrated ? DEPENETRATION_FUEL : 0);
    if (fuel > USUAL_MOVE_FUEL) this.#budget.charge(entities[i], fuel - USUAL_MOVE_FUEL);

    const bounce = Math.max(0, clampFinite(body.bounce[i]));
    if (end.hitX !== 0) speedX *= -bounce;
    // A bounce that gravity would undo within two ticks is dropped, so that the body comes to rest.
    if (end.hitY !== 0) speedY = Math.abs(speedY * bounce) > 2 * Math.abs(gravityStep) ? -speedY * bounce : 0;
    const grounded = end.grounded || end.hitY > 0;
    const frictionFactor = grounded ? 1 - Math.max(0, Math.min(1, body.friction[i])) : 1;
    speedX = snapToRest(speedX * frictionFactor, frictionFactor);
    speedY = clampFinite(speedY);
    const angular = snapToRest(velocity.angular[i] * frictionFactor, frictionFactor);
    if (velocity.x[i] !== speedX || velocity.y[i] !== speedY || velocity.angular[i] !== angular) {
      velocity.x[i] = speedX;
      velocity.y[i] = speedY;
      velocity.angular[i] = angular;
      markChanged(TERM.velocity, i);
    }
    const wall = end.hitX || end.wall;
    const ceiling = end.hitY < 0;
    if (body.grounded[i] !== +grounded || body.wall[i] !== wall || body.ceiling[i] !== +ceiling) {
      body.grounded[i] = +grounded;
      body.wall[i] = wall;
      body.ceiling[i] = +ceiling;
      markChanged(TERM.body, i);
    }

    const moved = { x: end.x - offsetX, y: end.y - offsetY };
    const { x, y } = !parent
      ? moved
      : Vec2.distance(moved, at) < MIN_CHILD_MOVE
      ? { x: startX, y: startY }
      : inverseTransformPoint(parent, moved);
    if (storeMotion(transform, i, clampFinite(x), clampFinite(y), transform.rotation[i])) {
      markChanged(TERM.transform, i);
    }
    // Being pushed out of a solid counts as a teleport, so that it makes no contacts on the way.
    const dx = end.depenetrated ? 0 : clampFinite(x - startX);
    const dy = end.depenetrated ? 0 : clampFinite(y - startY);
    if (travel && storeMotion(travel, i, dx, dy, turn)) markChanged(TERM.travel, i);
  }

  #parentOf(entity: Entity): Placement {
    const { world, hierarchy } = this.#space;
    return hierarchy.pathOf(world.get(entity, ChildOf)!.parent);
  }

  /** The axis-aligned box with which a body collides with terrain, relative to the body's centre. */
  #localBoundsOf(chunk: BodyChunk, i: number, at: Placement): Rect {
    const body = chunk[3];
    const collider = chunk[5];
    const width = Math.max(0, clampFinite(body.width[i])) * Math.abs(at.scaleX);
    const height = Math.max(0, clampFinite(body.height[i])) * Math.abs(at.scaleY);
    if (width > 0 && height > 0) return this.#centredBounds(width, height);
    const isCentred = collider && collider.offsetX[i] === 0 && collider.offsetY[i] === 0;
    if (isCentred && collider.kind[i] === RECTANGLE && at.rotation === 0) {
      return this.#centredBounds(width || collider.width[i] * at.scaleX, height || collider.height[i] * at.scaleY);
    }
    if (isCentred && collider.kind[i] === CIRCLE && Math.abs(at.scaleX) === Math.abs(at.scaleY)) {
      return this.#centredBounds(
        width || 2 * collider.radius[i] * at.scaleX,
        height || 2 * collider.radius[i] * at.scaleY,
      );
    }
    const bounds = this.#colliderBounds(chunk[8][i], at);
    return {
      left: clampFinite(width ? -width / 2 : bounds.left, MAX_HALF_EXTENT),
      top: clampFinite(height ? -height / 2 : bounds.top, MAX_HALF_EXTENT),
      right: clampFinite(width ? width / 2 : bounds.right, MAX_HALF_EXTENT),
      bottom: clampFinite(height ? height / 2 : bounds.bottom, MAX_HALF_EXTENT),
    };
  }

  #centredBounds(width: number, height: number): Rect {
    const localBounds = this.#localBounds;
    localBounds.right = clampFinite(Math.abs(width) / 2, MAX_HALF_EXTENT);
    localBounds.bottom = clampFinite(Math.abs(height) / 2, MAX_HALF_EXTENT);
    localBounds.left = -localBounds.right;
    localBounds.top = -localBounds.bottom;
    return localBounds;
  }

  /** The bounds of a body's own collider or, if it has none, of its descendants' colliders. */
  #colliderBounds(entity: Entity, at: Placement): Rect {
    const { world, colliders, hierarchy } = this.#space;
    return this.#budget.attempt(entity, (charge) => {
      charge(BOUNDS_FUEL);
      const shape = world.get(entity, Collider);
      if (shape) return colliders.shapes.place(shape, { ...at, x: 0, y: 0 }, charge)?.bounds;
      const descendants = world.descendants(entity);
      charge(DESCENDANT_FUEL * descendants.length);
      const all = descendants.flatMap((each) =>
        world.has(each, Sensor) ? [] : colliders.currentShape(each, charge)?.bounds ?? []
      );
      const centre = all.length > 0 && hierarchy.pathOf(entity);
      return centre ? Rect.translate(all.reduce(Rect.union), { x: -centre.x, y: -centre.y }) : undefined;
    }) ?? POINT;
  }
}

/** Rounds a tiny speed to zero while friction applies. Friction alone would never quite stop a body. */
function snapToRest(speed: number, frictionFactor: number): number {
  return frictionFactor < 1 && Math.abs(speed) < 0.01 ? 0 : clampFinite(speed);
}

/**
 * How far a body's box has sunk into the platform under it by rotating or growing, so that it can be lifted back out.
 * Returns 0 if it is in no platform, or is deeper than `maxDepth`.
 */
function platformPenetration(grid: TileGrid, at: Vec2, localBounds: Rect, maxDepth: number): number {
  const bottom = localBounds.bottom + at.y;
  const row = Math.floor(bottom / grid.tileHeight);
  const depth = bottom - row * grid.tileHeight;
  if (depth === 0 || depth > maxDepth) return 0;
  const right = localBounds.right + at.x;
  for (let column = Math.floor((localBounds.left + at.x) / grid.tileWidth); column * grid.tileWidth < right; column++) {
    if (grid.cell(column, row) === "platform") return depth;
  }
  return 0;
}
