// Whole matches, with every bundled mod in its sandbox.
import assert from "node:assert/strict";
import type { Simulation } from "../../engine/game/mod.ts";
import { ModHost } from "../../runtime/bridge/mod.ts";
import { DEFAULT_MAP, listMaps, loadMap } from "../../runtime/maps/mod.ts";
import { bundledMods, prepareMods } from "../../runtime/mods/mod.ts";
import { withMods } from "../support/mods.ts";
import { inOwnProcess, median, printTable, rounded } from "./measure.ts";
import { swarmModSource } from "./swarm_mod.ts";

const FRAME_MS = 1000 / 60;
/** These are times, and not ratios to a peer, so each is taken several times as the machine's speed wanders. */
const RUNS = 3;

function bots(count: number) {
  return Array.from({ length: count }, () => ({ bot: "normal" as const }));
}

function residentMiB() {
  (globalThis as unknown as { gc(): void }).gc();
  return Deno.memoryUsage().rss / 2 ** 20;
}

function assertNoFaults(mods: ModHost, match: Simulation) {
  assert.deepEqual([mods.states().filter(({ state }) => state !== "running"), match.warnings], [[], []]);
}

/** Eight bots, the bundled mods, and this many mods with this many hazards each. */
function measureCrowdedMatch(swarms: number, hazards: number) {
  const sources = Array.from({ length: swarms }, (_, index) => [`swarm-${index}`, swarmModSource(index, hazards)]);
  return withMods(Object.fromEntries(sources), async (folders) => {
    await prepareMods([...bundledMods(), ...folders]);
    const before = residentMiB();
    const mods = await ModHost.load([...bundledMods(), ...folders]);
    const rules = { countdown: 0, endless: true };
    const match = mods.startMatch({ map: loadMap(DEFAULT_MAP).map, seed: 1, players: bots(8), rules });
    const times = Array.from({ length: 2400 }, () => {
      const start = performance.now();
      match.step();
      return performance.now() - start;
    }).slice(600).sort((a, b) => a - b);
    assertNoFaults(mods, match);
    const alive = mods.usage().mods.filter(({ id }) => id.startsWith("swarm-")).map(({ entities }) => entities);
    assert.deepEqual([alive, match.kills.length > 0], [Array(swarms).fill(hazards), true]);
    return { median: median(times), p99: times[Math.floor(times.length * 0.99)], mib: residentMiB() - before };
  });
}

/** Four bots play whole rounds on each map, after as many to warm up. */
async function measureFourBots() {
  const mods = await ModHost.load(bundledMods());
  const speeds = Array.from({ length: 8 }, (_, seed) => {
    let [ticks, ms] = [0, 0];
    for (const { map } of listMaps().maps) {
      const match = mods.startMatch({ map, seed, players: bots(4) });
      const start = performance.now();
      while (match.round.phase !== "over") for (let i = 0; i < 30; i++, ticks++) match.step();
      ms += performance.now() - start;
      assertNoFaults(mods, match);
    }
    return ticks * FRAME_MS / ms;
  });
  return median(speeds.slice(4));
}

if (Deno.args[0]) {
  const [swarms, hazards] = Deno.args.map(Number);
  console.log(
    JSON.stringify(Deno.args[0] === "ordinary" ? await measureFourBots() : await measureCrowdedMatch(swarms, hazards)),
  );
  Deno.exit();
}

type Crowded = Awaited<ReturnType<typeof measureCrowdedMatch>>;
const run = (swarms: number, hazards: number) => inOwnProcess<Crowded>("match_bench.ts", `${swarms}`, `${hazards}`);
const rounds: Record<"some" | "many" | "few" | "lots", Crowded>[] = [];
const speeds: number[] = [];
while (rounds.length < RUNS) {
  rounds.push({
    some: await run(1, 2_000),
    many: await run(1, 19_990),
    few: await run(10, 20),
    lots: await run(100, 20),
  });
  speeds.push(await inOwnProcess<number>("match_bench.ts", "ordinary"));
}

type Round = (typeof rounds)[number];
const row = (name: string, pick: (round: Round) => Crowded) => [
  name,
  ...(["median", "p99", "mib"] as const).map((key) => rounded(median(rounds.map((round) => pick(round)[key])))),
];
const growth = (a: Crowded, b: Crowded) => ({ median: b.median / a.median, p99: b.p99 / a.p99, mib: b.mib / a.mib });
const spread = (values: number[]) => [median(values), Math.min(...values), Math.max(...values)].map(rounded);
printTable("Eight bots and every bundled mod", [
  ["With", "Median tick, ms", "99th percentile, ms", "Resident memory, MiB"],
  row("2,000 steered hazards", ({ some }) => some),
  row("19,990 steered hazards", ({ many }) => many),
  row("Growth for 10× the entities", ({ some, many }) => growth(some, many)),
  row("10 more mods of 20 hazards", ({ few }) => few),
  row("100 more mods of 20 hazards", ({ lots }) => lots),
  row("Growth for 10× the mods", ({ few, lots }) => growth(few, lots)),
]);
printTable("A whole match", [
  ["", "Median", "Least", "Most"],
  [
    "Share of a frame in the 99th-percentile tick, with 2,000 hazards",
    ...spread(rounds.map(({ some }) => some.p99 / FRAME_MS)),
  ],
  ["Resident MiB for each further mod", ...spread(rounds.map(({ few, lots }) => (lots.mib - few.mib) / 90))],
  ["Four bots, times real time", ...spread(speeds)],
]);
