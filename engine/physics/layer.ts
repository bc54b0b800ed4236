const FIRST_CUSTOM = 8;
const CUSTOM_LAYERS = 23;

/** Collision layers, as bits. Combine them with `|`, and leave one out with `~`. */
export const Layer: {
  readonly none: 0;
  readonly all: -1;
  /** Where a collider is unless it says otherwise. */
  readonly default: 1;
  readonly terrain: 2;
  readonly fish: 4;
  readonly item: 8;
  /** One of 23 layers, numbered from 0, that the game does not use. All mods share them. */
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
