/** 2D maths on plain data: vectors, rectangles, rotations and placements. */
export type { Placement, PlacementLike } from "./placement.ts";
export { Rect } from "./rect.ts";
export { Rot2 } from "./rot2.ts";
export { Vec2 } from "./vec2.ts";
