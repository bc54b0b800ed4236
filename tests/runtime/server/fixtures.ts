/** Temporary folders, small Tiled maps and one-file mods for the server's tests. */
import { writeFileSync } from "node:fs";
import { dirname, join } from "node:path";

/** A folder outside the checkout that holds `files`. Disposing of it deletes it. */
export function tempFolder(files: Record<string, string | Uint8Array> = {}) {
  const path = Deno.realPathSync(Deno.makeTempDirSync({ prefix: "rockpool-" }));
  for (const [name, content] of Object.entries(files)) {
    Deno.mkdirSync(dirname(join(path, name)), { recursive: true });
    writeFileSync(join(path, name), content);
  }
  return { path, [Symbol.dispose]: () => Deno.removeSync(path, { recursive: true }) };
}

/** A Tiled map from a drawing: `#` is solid, digits are spawn points in order, and `*` is a place for `item`. */
export function tiledMap(rows: string[], item = "") {
  const cells = rows.flatMap((row, y) => [...row].map((mark, x) => ({ mark, x: x * 32, y: y * 32 })));
  const spawns = cells.filter(({ mark }) => /\d/.test(mark)).sort((a, b) => Number(a.mark) - Number(b.mark));
  const items = cells.filter(({ mark }) => mark === "*");
  const size = { width: rows[0].length, height: rows.length };
  return JSON.stringify({
    ...size,
    tilewidth: 32,
    tileheight: 32,
    orientation: "orthogonal",
    tilesets: [{
      firstgid: 1,
      name: "rock",
      image: "none.png",
      tilewidth: 32,
      tileheight: 32,
      tilecount: 1,
      columns: 1,
    }],
    layers: [
      { type: "tilelayer", name: "main layer", ...size, data: cells.map(({ mark }) => mark === "#" ? 1 : 0) },
      {
        type: "objectgroup",
        name: "logic",
        objects: spawns.map(({ x, y }) => ({ name: "spawn", point: true, x, y: y - 24 })),
      },
      {
        type: "objectgroup",
        name: "items",
        objects: items.map(({ x, y }) => ({ name: item, point: true, x: x + 16, y: y + 8 })),
      },
    ],
  });
}

/** The first fish reaches the item by running left until the wall stops it, however late the key goes up. */
export const TANK = [
  "#........#",
  "#........#",
  "#........#",
  "#........#",
  "#........#",
  "#........#",
  "#*.1...2.#",
  "##########",
];

/** A fish that keeps running either way falls off. */
export const LEDGE = [
  "..........",
  "..........",
  "..........",
  "...1..2...",
  "..######..",
  "..........",
];

/** An icon with a script in it, which the server's headers must keep from running. */
export const HOSTILE_SVG = `<svg xmlns="http://www.w3.org/2000/svg" width="32" height="32" viewBox="0 0 32 32">
  <circle cx="16" cy="16" r="14" style="fill: purple"/><script>document.documentElement.id = "ran"</script></svg>`;

/** The files of a mod, in a folder named for it. */
export function modFiles(id: string, body: string) {
  return {
    [`${id}/mod.json`]: JSON.stringify({ id, name: id, version: "1.0.0", api: 1, main: "main.ts" }),
    [`${id}/icon.svg`]: HOSTILE_SVG,
    [`${id}/main.ts`]: `import * as sdk from "@rockpool/sdk";\nexport default sdk.defineMod((mod) => {\n${body}\n});\n`,
  };
}
