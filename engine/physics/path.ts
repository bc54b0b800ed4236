import { compose, type Placement, transformPoint } from "../math/placement.ts";
import { MAX_SCALE, tame } from "./limits.ts";

type TransformColumns = Readonly<Record<keyof Placement, ArrayLike<number>>>;
type TravelColumns = Pick<TransformColumns, "x" | "y" | "rotation">;

/** Where an entity is, and how far it moved and turned to get there in this tick. */
export interface Path extends Placement {
  readonly dx: number;
  readonly dy: number;
  readonly turn: number;
}

/** A path that is written in place, and is always within the limits. */
export class Track implements Path {
  x = 0;
  y = 0;
  rotation = 0;
  scaleX = 1;
  scaleY = 1;
  dx = 0;
  dy = 0;
  turn = 0;

  place(x: number, y: number, rotation: number, scaleX: number, scaleY: number): this {
    this.x = tame(x);
    this.y = tame(y);
    this.rotation = tame(rotation);
    this.scaleX = tame(scaleX, MAX_SCALE);
    this.scaleY = tame(scaleY, MAX_SCALE);
    return this;
  }

  move(dx: number, dy: number, turn: number): this {
    this.dx = tame(dx);
    this.dy = tame(dy);
    this.turn = tame(turn);
    return this;
  }
}

/** The path of an entity that has no parent, from one row of its chunk. */
export function pathAt(transform: TransformColumns | undefined, travel: TravelColumns | undefined, row: number): Path {
  const path = new Track();
  readRow(path, transform, travel, row);
  return path;
}

/** One row of a chunk of transforms. */
export function placementAt(columns: TransformColumns, row: number): Placement {
  const { x, y, rotation, scaleX, scaleY } = columns;
  return { x: x[row], y: y[row], rotation: rotation[row], scaleX: scaleX[row], scaleY: scaleY[row] };
}

/** Copies one row into a track, and says whether that changed it. */
export function readRow(
  track: Track,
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
  const isSame = x === track.x && y === track.y && rotation === track.rotation && scaleX === track.scaleX &&
    scaleY === track.scaleY && dx === track.dx && dy === track.dy && turn === track.turn;
  if (!isSame) track.place(x, y, rotation, scaleX, scaleY).move(dx, dy, turn);
  return !isSame;
}

/** Takes a child's path from its parent's space to the map's. */
export function follow(parent: Path | undefined, child: Path, into: Track): void {
  const end = parent ? compose(parent, child) : child;
  into.place(end.x, end.y, end.rotation, end.scaleX, end.scaleY);
  if (!parent || !(parent.dx || parent.dy || parent.turn || child.dx || child.dy || child.turn)) {
    into.move(child.dx, child.dy, child.turn);
    return;
  }
  const { x, y, rotation, scaleX, scaleY } = parent;
  const before = { x: x - parent.dx, y: y - parent.dy, rotation: rotation - parent.turn, scaleX, scaleY };
  const start = transformPoint(before, { x: child.x - child.dx, y: child.y - child.dy });
  into.move(end.x - start.x, end.y - start.y, parent.turn + Math.sign(scaleX * scaleY) * child.turn);
}

/** Writes one row of a chunk of transforms. */
export function storePlacement(
  columns: Readonly<Record<keyof Placement, Float64Array>>,
  row: number,
  at: Placement,
): void {
  columns.x[row] = at.x;
  columns.y[row] = at.y;
  columns.rotation[row] = at.rotation;
  columns.scaleX[row] = at.scaleX;
  columns.scaleY[row] = at.scaleY;
}
