/** Builds small Tiled maps as JSON or TMX, and reads them from memory, for the map tests. */
import { posix } from "node:path";
import { readTiledMap } from "../../../engine/map/tiled/mod.ts";
import { InputError } from "../../../engine/text/mod.ts";
import { decompress } from "../../../runtime/maps/decompress.ts";

export const ROWS = ["......", "......", "......", "..==..", "......", "######"];
export const gidsOf = (rows: string[]) => [...rows.join("")].map((symbol) => ".#=".indexOf(symbol));
export const GIDS = gidsOf(ROWS);

export const SHEET = {
  tilewidth: 32,
  tileheight: 32,
  columns: 2,
  image: "sheet.png",
  tiles: [{ id: 1, type: "jumpthrough" }],
};

export function tileLayer(fields = {}) {
  return { type: "tilelayer", name: "solid", width: 6, height: 6, data: GIDS, ...fields };
}

export function objectLayer(name: string, objects: object[], fields = {}) {
  return { type: "objectgroup", name, objects, ...fields };
}

export const MARKERS = [
  objectLayer("logic", [{ name: "spawn", x: 10, y: 100, point: true }]),
  objectLayer("items", [{ name: "", x: 150, y: 150, point: true }]),
];

export function tiledMap(fields = {}) {
  return {
    type: "map",
    orientation: "orthogonal",
    width: 6,
    height: 6,
    tilewidth: 32,
    tileheight: 32,
    tilesets: [{ firstgid: 1, ...SHEET }],
    layers: [tileLayer(), ...MARKERS],
    ...fields,
  };
}

export function tmx(data: string, { attributes = "", rest = "" } = {}) {
  return `<?xml version="1.0" encoding="UTF-8"?>
<map orientation="orthogonal" width="6" height="6" tilewidth="32" tileheight="32" ${attributes}>
 <tileset firstgid="1" tilewidth="32" tileheight="32" columns="2">
  <image source="sheet.png" width="64" height="64"/>
  <tile id="1" class="jumpthrough"/>
 </tileset>
 <layer name="solid" width="6" height="6">${data}</layer>
 <objectgroup name="logic"><object name="spawn" x="10" y="100"><point/></object></objectgroup>
 <objectgroup name="items"><object x="150" y="150"><point/></object></objectgroup>${rest}
</map>`;
}

/** Reads a map from memory. An image is given as its width and height. */
export function read(map: unknown, files: Record<string, unknown> = { "sheet.png": [64, 64] }) {
  function open(path: string) {
    const found = path === "/maps/arena.map" ? map : new Map(Object.entries(files)).get(posix.relative("/maps", path));
    if (found === undefined) throw new InputError(`${posix.basename(path)} is missing.`);
    return found;
  }
  return readTiledMap("/maps/arena.map", {
    decompress,
    resolve: (from, reference) => posix.resolve(posix.dirname(from), reference),
    read(path) {
      const file = open(path);
      if (file instanceof Uint8Array) return file;
      return new TextEncoder().encode(typeof file === "string" ? file : JSON.stringify(file));
    },
    image(path) {
      const [width, height] = open(path) as number[];
      return { key: path, width, height };
    },
  });
}

export function rowsOf({ terrain }: ReturnType<typeof read>) {
  const symbols = { empty: ".", solid: "#", platform: "=" };
  return Array.from(
    { length: terrain.rows },
    (_, row) => Array.from({ length: terrain.columns }, (_, column) => symbols[terrain.cell(column, row)]).join(""),
  );
}
