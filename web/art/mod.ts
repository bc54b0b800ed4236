/** The game's own art, painted with the 2D canvas so that it is sharp at any size and needs no image files. */
export { mapPreviewUrl } from "./map_preview.ts";
export { colorNumber, cssColor, PLAYER_COLORS } from "./palette.ts";
export { type Portrait, portraitUrl } from "./portrait.ts";
export { SPECIES } from "./species/mod.ts";
