/**
 * `Placement` (a 2D position, rotation and scale) and its arithmetic. The SDK offers these functions on `Transform`.
 */
import type { Vec2 } from "./vec2.ts";

/** A position, rotation and scale. Points are scaled, then rotated (radians, clockwise), then moved by (x, y). */
export interface Placement {
  /** Pixels to the right. */
  x: number;
  /** Pixels down. */
  y: number;
  /** Radians, clockwise on screen. */
  rotation: number;
  /** The horizontal scale. A negative value mirrors left and right. */
  scaleX: number;
  /** The vertical scale. A negative value mirrors top and bottom. */
  scaleY: number;
}

/** A point, with an optional rotation and scale. */
export type PlacementLike = Vec2 & Partial<Readonly<Placement>>;

/** The placement that changes nothing. */
export const IDENTITY_PLACEMENT: Readonly<Placement> = { x: 0, y: 0, rotation: 0, scaleX: 1, scaleY: 1 };

/** Copies a placement. A missing rotation becomes 0, and a missing scale 1. */
export function toPlacement({ x, y, rotation = 0, scaleX = 1, scaleY = 1 }: PlacementLike): Placement {
  return { x, y, rotation, scaleX, scaleY };
}

/**
 * Converts a point from the placement's local space to the space that contains it.
 *
 * @example
 * ```ts
 * const at = world.get(entity, GlobalTransform)!;
 * const tip = Transform.transformPoint(at, { x: 20, y: 0 }); // 20 pixels ahead of the entity, in map space
 * ```
 */
export function transformPoint(at: Readonly<Placement>, point: Vec2): Vec2 {
  const cos = Math.cos(at.rotation);
  const sin = Math.sin(at.rotation);
  const x = point.x * at.scaleX;
  const y = point.y * at.scaleY;
  return { x: at.x + x * cos - y * sin, y: at.y + x * sin + y * cos };
}

/**
 * Converts a point into the placement's local space. Along an axis whose scale is 0, the result is 0.
 *
 * @example
 * ```ts
 * const local = Transform.inverseTransformPoint(world.get(entity, GlobalTransform)!, { x: 200, y: 100 });
 * const isAhead = local.x > 0;
 * ```
 */
export function inverseTransformPoint(at: Readonly<Placement>, point: Vec2): Vec2 {
  const cos = Math.cos(at.rotation);
  const sin = Math.sin(at.rotation);
  const x = point.x - at.x;
  const y = point.y - at.y;
  return { x: divideOrZero(x * cos + y * sin, at.scaleX), y: divideOrZero(y * cos - x * sin, at.scaleY) };
}

/**
 * Combines a parent's placement with its child's, giving the child's placement in the space that contains the parent. A
 * rotated child of an unevenly scaled parent would be sheared, which a placement cannot represent. Such a child keeps
 * the correct x axis and area, and its axes stay perpendicular.
 *
 * @example
 * ```ts
 * const inMap = Transform.compose(world.get(owner, GlobalTransform)!, world.get(entity, Transform)!);
 * ```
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

/**
 * The placement that a child of `parent` needs in order to end up at `target`. It is the inverse of `compose`.
 *
 * @example
 * ```ts
 * const local = Transform.relativeTo(world.get(entity, GlobalTransform)!, world.get(owner, GlobalTransform)!);
 * ```
 */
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

/**
 * The unit vector along the placement's own x axis, which is the way that it faces. Mirroring reverses it.
 *
 * @example
 * ```ts
 * const direction = Transform.forward(world.get(entity, Transform)!);
 * commands.entity(entity).insert(Velocity(Vec2.scale(direction, 400)));
 * ```
 */
export function forward(at: Readonly<Placement>): Vec2 {
  const sign = at.scaleX < 0 ? -1 : 1;
  return { x: sign * Math.cos(at.rotation), y: sign * Math.sin(at.rotation) };
}

/**
 * Rotates a placement to face a point, modifying `at`. If the point is exactly at its position, nothing changes.
 *
 * @example
 * ```ts
 * mod.addSystem({
 *   name: "aim",
 *   stage: "update",
 *   queries: { hazards: query(write(Transform), withAll(Hazard)) },
 *   run: ({ hazards }) => hazards.each((at) => Transform.lookAt(at, { x: 480, y: 240 })),
 * });
 * ```
 */
export function lookAt(at: Placement, target: Vec2): void {
  if (target.x === at.x && target.y === at.y) return;
  at.rotation = at.scaleX < 0
    ? Math.atan2(at.y - target.y, at.x - target.x)
    : Math.atan2(target.y - at.y, target.x - at.x);
}

/**
 * Moves a placement around a pivot and rotates it by the same angle, modifying `at`.
 *
 * @example
 * ```ts
 * mod.addSystem({
 *   name: "orbit",
 *   stage: "update",
 *   queries: { hazards: query(write(Transform), withAll(Hazard)) },
 *   run: ({ hazards, time }) => hazards.each((at) => Transform.rotateAround(at, { x: 480, y: 240 }, time.delta)),
 * });
 * ```
 */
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
