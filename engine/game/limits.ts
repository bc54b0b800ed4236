/** Bounds on the values that mods write, applied before the game computes with them or sends them to clients. */

/** The longest id of an image or sound that is passed on to clients. */
export const MAX_ASSET_ID_LENGTH = 320;

/** The longest id of a weapon that is passed on to other mods and to clients. */
export const MAX_WEAPON_ID_LENGTH = 160;

/** The nearest number from `min` to `max`. */
export function clamp(value: number, min: number, max: number): number {
  return value < min ? min : value > max ? max : value;
}

/** Limits a coordinate to a range that is safe to add to and to draw, whatever a mod has written. */
export function clampCoordinate(coordinate: number): number {
  return clamp(coordinate, -1e6, 1e6);
}
