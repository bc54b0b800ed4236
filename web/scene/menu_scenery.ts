/** Generates the empty sea bed that is drawn behind the menus when no round is shown. */
import type { Decoration, Theme } from "../../engine/map/mod.ts";
import type { Area } from "../art/area.ts";
import { DECORATION_TYPES } from "../art/decorations.ts";
import { THEME_STYLES } from "../art/theme_styles.ts";
import { cycle } from "../art/palette.ts";
import { hashRandom } from "../art/hash_random.ts";
import type { Size } from "./camera.ts";
import type { SceneRound } from "./scene_round.ts";

const TILE = 32;
const COLUMNS = 64;
const ROWS = 8;

/** The height of the ground in a column, in tiles. It is low in the middle, where menus go, and higher at each side. */
function heightAt(column: number): number {
  const out = Math.abs(column + 0.5 - COLUMNS / 2);
  return out < 9 ? 1 : out < 12 ? 2 : 4;
}

/** Creates a round without players, whose scenery is the sea bed. */
export function menuRound(theme: Theme): SceneRound {
  const columns = Array.from({ length: COLUMNS }, (_, column) => column);
  const rows = Array.from(
    { length: ROWS },
    (_, row) => columns.map((x) => ROWS - row <= heightAt(x) ? "#" : ".").join(""),
  );
  const decorations = columns.flatMap((column): Decoration[] => {
    const out = Math.abs(column - COLUMNS / 2);
    if (out < 7 || heightAt(column - 1) !== heightAt(column)) return [];
    const kind = cycle(THEME_STYLES[theme].defaultDecorations, column * 2);
    const size = 0.85 + hashRandom(column) * 0.4;
    const [width, height] = [
      DECORATION_TYPES[kind].width * size,
      DECORATION_TYPES[kind].height * size ** (kind === "kelp" ? 3 : 1),
    ];
    return [{ kind, x: column * TILE, y: (ROWS - heightAt(column)) * TILE, width, height, flipX: column % 2 === 0 }];
  });
  const terrain = { tileWidth: TILE, tileHeight: TILE, rows };
  const scenery = { width: COLUMNS * TILE, height: ROWS * TILE, theme, terrain, decorations, images: [], layers: [] };
  return { scenery, mapImageUrl: (image) => image, players: [], items: [] };
}

/** The part of the sea bed that fills a screen. */
export function menuView({ width, height }: Size): Area {
  const zoom = Math.max(width / 960, height / 720);
  const [middle, bottom] = [COLUMNS * TILE / 2, ROWS * TILE - 4];
  return { left: middle - width / zoom / 2, top: bottom - height / zoom, right: middle + width / zoom / 2, bottom };
}
