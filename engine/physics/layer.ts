/** The SDK's `Layer`: the named bits of a collision layer mask. */

const FIRST_CUSTOM = 8;
const CUSTOM_LAYERS = 23;

/**
 * Collision layers, as bits. Combine them with `|`, and leave one out with `~`.
 *
 * @example
 * ```ts
 * commands.entity(entity).insert(CollisionLayers({ filter: ~Layer.item }));
 * const hit = physics.castRay({ x: 0, y: 100 }, { x: 1, y: 0 }, 500, { layers: Layer.fish | Layer.terrain });
 * ```
 */
export const Layer: {
  /** No layer. */
  readonly none: 0;
  /** Every layer. */
  readonly all: -1;
  /** The layer of a collider that has no `CollisionLayers`. */
  readonly default: 1;
  /** The map's solid tiles and platforms. */
  readonly terrain: 2;
  /** The layer that fish are in. */
  readonly fish: 4;
  /** The layer that loose items are in. */
  readonly item: 8;
  /**
   * One of 23 layers, numbered from 0, that the game does not use. All mods share them.
   *
   * @example
   * ```ts
   * // Bubbles touch everything but one another.
   * const bubbles = Layer.custom(0);
   * commands.entity(entity).insert(CollisionLayers({ member: bubbles, filter: ~bubbles }));
   * ```
   */
  custom(index: number): number;
} = {
  none: 0,
  all: -1,
  default: 1,
  terrain: 2,
  fish: 4,
  item: 8,
  custom(index: number): number {
    if (Number.isInteger(index) && index >= 0 && index < CUSTOM_LAYERS) return 1 << (FIRST_CUSTOM + index);
    throw new RangeError(`Cannot use custom layer ${index}: they are numbered from 0 to ${CUSTOM_LAYERS - 1}.`);
  },
};
