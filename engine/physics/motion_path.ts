/**
 * An entity's placement together with its movement in this tick, and functions that read it from the ECS's columns and
 * convert it to map space.
 */
import { compose, type Placement } from "../math/placement.ts";
import { clampFinite, MAX_SCALE } from "./limits.ts";

/** The arrays of `Transform` or `GlobalTransform` in one table. */
export type TransformColumns = Readonly<Record<keyof Placement, Float64Array>>;
/** The arrays of `Travel` in one table. */
export type TravelColumns = Pick<TransformColumns, "x" | "y" | "rotation">;

/** Where an entity is, and how far it moved and turned to get there in this tick. */
export interface MotionPath extends Placement {
  readonly dx: number;
  readonly dy: number;
  readonly turn: number;
}

/** A path that is updated in place to avoid allocation. Its setters clamp every value. */
export class MutableMotionPath implements MotionPath {
  x = 0;
  y = 0;
  rotation = 0;
  scaleX = 1;
  scaleY = 1;
  dx = 0;
  dy = 0;
  turn = 0;

  setPlacement(x: number, y: number, rotation: number, scaleX: number, scaleY: number): this {
    this.x = clampFinite(x);
    this.y = clampFinite(y);
    this.rotation = clampFinite(rotation);
    this.scaleX = clampFinite(scaleX, MAX_SCALE);
    this.scaleY = clampFinite(scaleY, MAX_SCALE);
    return this;
  }

  copyPlacement({ x, y, rotation, scaleX, scaleY }: Readonly<Placement>): this {
    return this.setPlacement(x, y, rotation, scaleX, scaleY);
  }

  setMotion(dx: number, dy: number, turn: number): this {
    this.dx = clampFinite(dx);
    this.dy = clampFinite(dy);
    this.turn = clampFinite(turn);
    return this;
  }
}

/** The path of an entity that has no parent, from one row of its chunk. */
export function pathAt(
  transform: TransformColumns | undefined,
  travel: TravelColumns | undefined,
  row: number,
): MotionPath {
  const path = new MutableMotionPath();
  readRow(path, transform, travel, row);
  return path;
}

/** Reads one row of a chunk of transforms. */
export function placementAt(columns: Readonly<Record<keyof Placement, ArrayLike<number>>>, row: number): Placement {
  const { x, y, rotation, scaleX, scaleY } = columns;
  return { x: x[row], y: y[row], rotation: rotation[row], scaleX: scaleX[row], scaleY: scaleY[row] };
}

/** Copies one row into `path`, and returns whether that changed it. */
export function readRow(
  path: MutableMotionPath,
  transform: TransformColumns | undefined,
  travel: TravelColumns | undefined,
  row: number,
): boolean {
  const x = transform ? transform.x[row] : 0;
  const y = transform ? transform.y[row] : 0;
  const rotation = transform ? transform.rotation[row] : 0;
  const scaleX = transform ? transform.scaleX[row] : 1;
  const scaleY = transform ? transform.scaleY[row] : 1;
  const dx = travel ? travel.x[row] : 0;
  const dy = travel ? travel.y[row] : 0;
  const turn = travel ? travel.rotation[row] : 0;
  const isSame = x === path.x && y === path.y && rotation === path.rotation && scaleX === path.scaleX &&
    scaleY === path.scaleY && dx === path.dx && dy === path.dy && turn === path.turn;
  if (!isSame) path.setPlacement(x, y, rotation, scaleX, scaleY).setMotion(dx, dy, turn);
  return !isSame;
}

/** Converts a child's path from its parent's space to map space, and writes the result to `into`. */
export function composePaths(parent: MotionPath, child: MotionPath, into: MutableMotionPath): void {
  const { rotation, scaleX, scaleY } = parent;
  // This inlines `transformPoint` and `compose`, so that a child costs one sine and cosine, and allocates nothing.
  let cos = rotation === 0 ? 1 : Math.cos(rotation);
  let sin = rotation === 0 ? 0 : Math.sin(rotation);
  const x = parent.x + child.x * scaleX * cos - child.y * scaleY * sin;
  const y = parent.y + child.x * scaleX * sin + child.y * scaleY * cos;
  if (child.rotation === 0 || Math.abs(scaleX) === Math.abs(scaleY)) {
    const turn = scaleX * scaleY < 0 ? -child.rotation : child.rotation;
    into.setPlacement(x, y, rotation + turn, scaleX * child.scaleX, scaleY * child.scaleY);
  } else into.copyPlacement(compose(parent, child));

  if (parent.turn !== 0) {
    cos = Math.cos(rotation - parent.turn);
    sin = Math.sin(rotation - parent.turn);
  }
  const startOffsetX = (child.x - child.dx) * scaleX;
  const startOffsetY = (child.y - child.dy) * scaleY;
  const startX = parent.x - parent.dx + startOffsetX * cos - startOffsetY * sin;
  const startY = parent.y - parent.dy + startOffsetX * sin + startOffsetY * cos;
  into.setMotion(x - startX, y - startY, parent.turn + Math.sign(scaleX * scaleY) * child.turn);
}

/** Writes one row of a chunk of transforms, and returns whether that changed it. */
export function storePlacement(columns: TransformColumns, row: number, at: Placement): boolean {
  const { scaleX, scaleY } = columns;
  const hasMoved = storeMotion(columns, row, at.x, at.y, at.rotation);
  if (scaleX[row] === at.scaleX && scaleY[row] === at.scaleY) return hasMoved;
  scaleX[row] = at.scaleX;
  scaleY[row] = at.scaleY;
  return true;
}

/** Writes `x`, `y` and `rotation` in one row of `Travel` or of a transform, and returns whether that changed it. */
export function storeMotion(columns: TravelColumns, row: number, x: number, y: number, rotation: number): boolean {
  if (columns.x[row] === x && columns.y[row] === y && columns.rotation[row] === rotation) return false;
  // Adding zero turns -0 into 0, as a write through a query does.
  columns.x[row] = x + 0;
  columns.y[row] = y + 0;
  columns.rotation[row] = rotation + 0;
  return true;
}
