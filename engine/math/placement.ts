import type { Vec2 } from "./vec2.ts";

/** Where something is. Its points are scaled, then rotated (radians, clockwise), then moved to (x, y). */
export interface Placement {
  /** Pixels to the right. */
  x: number;
  /** Pixels down. */
  y: number;
  /** Radians, clockwise on screen. */
  rotation: number;
  /** Below 0, it mirrors left and right. */
  scaleX: number;
  /** Below 0, it mirrors top and bottom. */
  scaleY: number;
}

/** A point, with a rotation and scale if it has them. */
export type PlacementLike = Vec2 & Partial<Readonly<Placement>>;

/** The placement that changes nothing. */
export const IDENTITY_PLACEMENT: Readonly<Placement> = { x: 0, y: 0, rotation: 0, scaleX: 1, scaleY: 1 };

/** Copies a placement, filling in what it lacks. */
export function toPlacement({ x, y, rotation = 0, scaleX = 1, scaleY = 1 }: PlacementLike): Placement {
  return { x, y, rotation, scaleX, scaleY };
}

/** Takes a point from the placement's own space to the space that it is placed in. */
export function transformPoint(at: Readonly<Placement>, point: Vec2): Vec2 {
  const cos = Math.cos(at.rotation);
  const sin = Math.sin(at.rotation);
  const x = point.x * at.scaleX;
  const y = point.y * at.scaleY;
  return { x: at.x + x * cos - y * sin, y: at.y + x * sin + y * cos };
}

/** Undoes {@link transformPoint}. Along an axis whose scale is 0, the result is 0. */
export function inverseTransformPoint(at: Readonly<Placement>, point: Vec2): Vec2 {
  const cos = Math.cos(at.rotation);
  const sin = Math.sin(at.rotation);
  const x = point.x - at.x;
  const y = point.y - at.y;
  return { x: divideOrZero(x * cos + y * sin, at.scaleX), y: divideOrZero(y * cos - x * sin, at.scaleY) };
}

/**
 * Where a child ends up, given its parent. A placement cannot hold the shear that a tilted child of an unevenly scaled
 * parent would have, so that child keeps the true x axis and area, and stays square-cornered.
 */
export function compose(parent: Readonly<Placement>, child: Readonly<Placement>): Placement {
  const { x, y } = transformPoint(parent, child);
  let turn = parent.scaleX * parent.scaleY < 0 ? -child.rotation : child.rotation;
  let { scaleX, scaleY } = parent;
  if (child.rotation !== 0 && Math.abs(scaleX) !== Math.abs(scaleY)) {
    const sign = scaleX < 0 ? -1 : 1;
    const axisX = sign * scaleX * Math.cos(child.rotation);
    const axisY = sign * scaleY * Math.sin(child.rotation);
    turn = Math.atan2(axisY, axisX);
    scaleX = sign * Math.sqrt(axisX * axisX + axisY * axisY);
    scaleY = divideOrZero(parent.scaleX * parent.scaleY, scaleX);
  }
  return { x, y, rotation: parent.rotation + turn, scaleX: scaleX * child.scaleX, scaleY: scaleY * child.scaleY };
}

/** The placement that a child of `parent` needs in order to end up at `target`. Undoes {@link compose}. */
export function relativeTo(target: Readonly<Placement>, parent: Readonly<Placement>): Placement {
  const { x, y } = inverseTransformPoint(parent, target);
  const turn = target.rotation - parent.rotation;
  let rotation = parent.scaleX * parent.scaleY < 0 ? 0 - turn : turn;
  if (turn !== 0 && Math.abs(parent.scaleX) !== Math.abs(parent.scaleY)) {
    const sign = parent.scaleX < 0 ? -1 : 1;
    rotation = Math.atan2(
      divideOrZero(sign * Math.sin(turn), parent.scaleY),
      divideOrZero(sign * Math.cos(turn), parent.scaleX),
    );
  }
  const unit = compose(parent, { x, y, rotation, scaleX: 1, scaleY: 1 });
  return {
    x,
    y,
    rotation,
    scaleX: divideOrZero(target.scaleX, unit.scaleX),
    scaleY: divideOrZero(target.scaleY, unit.scaleY),
  };
}

/** The unit vector along the placement's own x axis, which is the way that it faces. Mirroring reverses it. */
export function forward(at: Readonly<Placement>): Vec2 {
  const sign = at.scaleX < 0 ? -1 : 1;
  return { x: sign * Math.cos(at.rotation), y: sign * Math.sin(at.rotation) };
}

/** Turns a placement, in place, to face a point. A point at its very centre leaves it as it is. */
export function lookAt(at: Placement, target: Vec2): void {
  if (target.x === at.x && target.y === at.y) return;
  at.rotation = at.scaleX < 0
    ? Math.atan2(at.y - target.y, at.x - target.x)
    : Math.atan2(target.y - at.y, target.x - at.x);
}

/** Swings a placement, in place, around a point. It turns as it goes. */
export function rotateAround(at: Placement, pivot: Vec2, radians: number): void {
  const offset = { x: at.x - pivot.x, y: at.y - pivot.y };
  const { x, y } = transformPoint({ x: pivot.x, y: pivot.y, rotation: radians, scaleX: 1, scaleY: 1 }, offset);
  at.x = x;
  at.y = y;
  at.rotation += radians;
}

function divideOrZero(value: number, by: number): number {
  return by === 0 ? 0 : value / by;
}
