import { ChildOf, type Entity, has, optional, query, read, without, write } from "../ecs/mod.ts";
import { SHAPE_KINDS } from "../geometry/shape_data.ts";
import { type Cell, Terrain } from "../map/terrain.ts";
import { compose, inverseTransformPoint, type Placement } from "../math/placement.ts";
import { Rect } from "../math/rect.ts";
import type { Vec2 } from "../math/vec2.ts";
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
import type { Hierarchy } from "./hierarchy.ts";
import type { Ledger } from "./ledger.ts";
import { tame } from "./limits.ts";
import { type Grid, moveBox } from "./move_box.ts";
import { Track } from "./path.ts";
import type { Space } from "./spatial_queries.ts";
import type { ChunkOf } from "./watch.ts";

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

/** How far, in pixels, a body's box may extend from its centre. */
const MAX_REACH = 512;
/** A move that looks at no more cells than this is too cheap to be worth billing. */
const FREE_CELLS = 64;
const ESCAPE_FUEL = 3000;
const DESCENDANT_FUEL = 20;
const RECTANGLE = SHAPE_KINDS.indexOf("rectangle");
const CIRCLE = SHAPE_KINDS.indexOf("circle");
const POINT: Rect = { left: 0, top: 0, right: 0, bottom: 0 };
const OPEN_WATER = new Terrain({ tileWidth: 32, tileHeight: 32, rows: [] });

/** A terrain that counts the cells that are looked at. */
class MeteredGrid implements Grid {
  readonly tileWidth: number;
  readonly tileHeight: number;
  readonly columns: number;
  readonly rows: number;
  cellsSeen = 0;

  constructor(readonly terrain: Terrain) {
    this.tileWidth = terrain.tileWidth;
    this.tileHeight = terrain.tileHeight;
    this.columns = terrain.columns;
    this.rows = terrain.rows;
  }

  cell(column: number, row: number): Cell {
    this.cellsSeen++;
    return this.terrain.cell(column, row);
  }
}

/** Moves bodies by one tick. A body works in the map's space even if it has a parent. */
export class BodyMover {
  readonly #space: Space;
  readonly #hierarchy: Hierarchy;
  readonly #ledger: Ledger;
  readonly #grid: MeteredGrid;
  readonly #openWater = new MeteredGrid(OPEN_WATER);
  // Of the body in hand: its place in the map, and its box, relative to its centre and then as `moveBox` takes it.
  readonly #at = new Track();
  readonly #reach = { left: 0, top: 0, right: 0, bottom: 0 };
  readonly #box = { x: 0, y: 0, width: 0, height: 0 };

  constructor(space: Space, hierarchy: Hierarchy, ledger: Ledger, terrain: Terrain) {
    this.#space = space;
    this.#hierarchy = hierarchy;
    this.#ledger = ledger;
    this.#grid = new MeteredGrid(terrain);
  }

  move(chunk: BodyChunk, delta: number): void {
    for (let i = 0; i < chunk[0]; i++) if (!this.#ledger.isOverdrawn(chunk[8][i])) this.#moveRow(chunk, i, delta);
  }

  #moveRow(chunk: BodyChunk, i: number, delta: number): void {
    const { 1: transform, 2: velocity, 3: body, 4: travel, 6: layers, 7: isChild, 8: entities } = chunk;
    const kept = 1 / (1 + Math.max(0, tame(body.drag[i])) * delta);
    const fall = tame(body.gravity[i]) * delta;
    let speedX = tame(velocity.x[i]) * kept;
    let speedY = (tame(velocity.y[i]) + fall) * kept;
    const turn = tame(velocity.angular[i]) * delta;
    transform.rotation[i] += turn;

    const startX = transform.x[i];
    const startY = transform.y[i];
    const at = this.#at.place(startX, startY, transform.rotation[i], transform.scaleX[i], transform.scaleY[i]);
    const parent = isChild ? this.#parentOf(entities[i]) : undefined;
    if (parent) at.placeAt(compose(parent, at));
    const reach = this.#reachOf(chunk, i, at);
    const offsetX = (reach.left + reach.right) / 2;
    const offsetY = (reach.top + reach.bottom) / 2;
    const grid = layers && (layers.filter[i] & Layer.terrain) === 0 ? this.#openWater : this.#grid;
    const dropThrough = body.dropThrough[i] === 1;
    grid.cellsSeen = 0;
    const growth = body.grounded[i] === 1 ? grid.tileHeight / 2 : Math.abs(turn) * Math.max(-reach.left, reach.right);
    const lift = dropThrough || speedY < 0 || growth === 0 ? 0 : sunkIntoPlatform(grid, at, reach, growth);
    const box = this.#box;
    box.x = at.x + offsetX;
    box.y = at.y + offsetY - lift;
    box.width = reach.right - reach.left;
    box.height = reach.bottom - reach.top;
    const end = moveBox(grid, box, speedX * delta, speedY * delta, dropThrough);
    if (end.freed || grid.cellsSeen > FREE_CELLS) {
      this.#ledger.bill(entities[i], grid.cellsSeen + (end.freed ? ESCAPE_FUEL : 0));
    }

    const bounce = Math.max(0, tame(body.bounce[i]));
    if (end.hitX !== 0) speedX *= -bounce;
    // A bounce that gravity would undo within two ticks is dropped, so that the body comes to rest.
    if (end.hitY !== 0) speedY = Math.abs(speedY * bounce) > 2 * Math.abs(fall) ? -speedY * bounce : 0;
    const grounded = end.grounded || end.hitY > 0;
    const grip = grounded ? 1 - Math.max(0, Math.min(1, body.friction[i])) : 1;
    velocity.x[i] = settle(speedX * grip, grip);
    velocity.y[i] = tame(speedY);
    velocity.angular[i] = settle(velocity.angular[i] * grip, grip);
    body.grounded[i] = grounded ? 1 : 0;
    body.wall[i] = end.hitX || end.wall;
    body.ceiling[i] = end.hitY < 0 ? 1 : 0;

    const moved = { x: end.x - offsetX, y: end.y - offsetY };
    const { x, y } = parent ? inverseTransformPoint(parent, moved) : moved;
    transform.x[i] = tame(x);
    transform.y[i] = tame(y);
    if (!travel) return;
    // Being put out of a wall is a jump, which must not hit all that lies between.
    travel.x[i] = end.freed ? 0 : tame(x - startX);
    travel.y[i] = end.freed ? 0 : tame(y - startY);
    travel.rotation[i] = turn;
  }

  #parentOf(entity: Entity): Placement | undefined {
    const link = this.#space.world.get(entity, ChildOf);
    return link && this.#hierarchy.pathOf(link.parent);
  }

  /** The box with which a body meets terrain, relative to its centre. */
  #reachOf(chunk: BodyChunk, i: number, at: Placement): Rect {
    const body = chunk[3];
    const collider = chunk[5];
    const width = Math.max(0, tame(body.width[i])) * Math.abs(at.scaleX);
    const height = Math.max(0, tame(body.height[i])) * Math.abs(at.scaleY);
    if (width > 0 && height > 0) return this.#centred(width, height);
    const isCentred = collider && collider.offsetX[i] === 0 && collider.offsetY[i] === 0;
    if (isCentred && collider.kind[i] === RECTANGLE && at.rotation === 0) {
      return this.#centred(width || collider.width[i] * at.scaleX, height || collider.height[i] * at.scaleY);
    }
    if (isCentred && collider.kind[i] === CIRCLE && Math.abs(at.scaleX) === Math.abs(at.scaleY)) {
      return this.#centred(width || 2 * collider.radius[i] * at.scaleX, height || 2 * collider.radius[i] * at.scaleY);
    }
    const bounds = this.#measure(chunk[8][i], at);
    return {
      left: tame(width ? -width / 2 : bounds.left, MAX_REACH),
      top: tame(height ? -height / 2 : bounds.top, MAX_REACH),
      right: tame(width ? width / 2 : bounds.right, MAX_REACH),
      bottom: tame(height ? height / 2 : bounds.bottom, MAX_REACH),
    };
  }

  #centred(width: number, height: number): Rect {
    const reach = this.#reach;
    reach.right = tame(Math.abs(width) / 2, MAX_REACH);
    reach.bottom = tame(Math.abs(height) / 2, MAX_REACH);
    reach.left = -reach.right;
    reach.top = -reach.bottom;
    return reach;
  }

  /** The bounds of a body's own collider or, if it has none, of its descendants' colliders. */
  #measure(entity: Entity, at: Placement): Rect {
    const { world, colliders } = this.#space;
    return this.#ledger.attempt(entity, (charge) => {
      const shape = world.get(entity, Collider);
      if (shape) return colliders.shapes.place(shape, { ...at, x: 0, y: 0 }, charge)?.bounds;
      const below = world.descendants(entity);
      charge(DESCENDANT_FUEL * below.length);
      const all = below.flatMap((each) =>
        world.has(each, Sensor) ? [] : colliders.figureOf(each, charge)?.bounds ?? []
      );
      const centre = all.length > 0 && this.#hierarchy.pathOf(entity);
      return centre ? Rect.translate(all.reduce(Rect.union), { x: -centre.x, y: -centre.y }) : undefined;
    }) ?? POINT;
  }
}

/** Friction alone would never quite stop a body. */
function settle(speed: number, grip: number): number {
  return grip < 1 && Math.abs(speed) < 0.01 ? 0 : tame(speed);
}

/** How deep, up to `most`, a body's box has grown into the platform under it, by turning or swelling. */
function sunkIntoPlatform(grid: Grid, at: Vec2, reach: Rect, most: number): number {
  const bottom = reach.bottom + at.y;
  const row = Math.floor(bottom / grid.tileHeight);
  const depth = bottom - row * grid.tileHeight;
  if (depth === 0 || depth > most) return 0;
  const right = reach.right + at.x;
  for (let column = Math.floor((reach.left + at.x) / grid.tileWidth); column * grid.tileWidth < right; column++) {
    if (grid.cell(column, row) === "platform") return depth;
  }
  return 0;
}
