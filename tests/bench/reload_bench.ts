// From a save to the first message that shows it, at a client of a real server that runs the bundled mods.
import { hostToy } from "../runtime/inspector/toy_server.ts";
import { TANK, tiledMap } from "../runtime/server/fixtures.ts";
import { median, printTable, rounded } from "./measure.ts";

const SAVES = 15;
/** Long enough for the last reload to have been cleaned up, as it would be between a person's saves. */
const REST_MS = 200;

// A number that has never been built, so that no cache has the answer.
const source = (x: number | string) =>
  `mod.spawn(sdk.Transform({ x: ${x}, y: ${Math.random()} }), sdk.Sprite({ image: "icon.svg" }));`;

await using it = await hostToy(source(0));
const { client } = it;

/** Each makes a save, and returns the test of whether it has arrived. */
const cases: Record<string, (turn: number) => () => unknown> = {
  "A source": (turn) => {
    it.save(source(turn));
    return () => client.frame?.sprites.some(({ x }) => x === turn);
  },
  "A source, saved by renaming": (turn) => {
    it.write(
      "toy/main.ts.tmp",
      Deno.readTextFileSync(`${it.server.folder}/toy/main.ts`).replace(/x: \d+/, `x: ${turn}`),
    );
    Deno.renameSync(`${it.server.folder}/toy/main.ts.tmp`, `${it.server.folder}/toy/main.ts`);
    return () => client.frame?.sprites.some(({ x }) => x === turn);
  },
  "An image": (turn) => {
    const { edition } = client.room!;
    it.write("toy/icon.svg", `<svg xmlns="http://www.w3.org/2000/svg" width="${turn}" height="8"/>`);
    return () => client.room!.edition !== edition;
  },
  "A map": (turn) => {
    const row = turn % 2 ? "#.####...#" : "#...####.#";
    it.write("map.json", tiledMap(TANK.with(1, row)));
    return () => client.round!.terrain.rows[1] === row;
  },
  "A syntax error": (turn) => {
    it.save(source(`${turn} +`));
    return () => it.faults()[0]?.excerpt?.lines.join().includes(`${turn} +`);
  },
};

let turn = 0;
const rows = [];
for (const [name, save] of Object.entries(cases)) {
  const times = [];
  for (let i = 0; i < SAVES; i++) {
    await new Promise((resolve) => setTimeout(resolve, REST_MS));
    const started = performance.now();
    await client.until(save(++turn));
    times.push(performance.now() - started);
  }
  rows.push([name, rounded(times[0]), rounded(median(times)), rounded(Math.max(...times))]);
}
printTable(`Hot reload, ms from the save (${SAVES} saves each)`, [["Saved", "First", "Median", "Slowest"], ...rows]);
