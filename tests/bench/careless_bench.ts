// The CPU time that each careless mod can cost the host, against that of a mod that only burns its fuel.
import process from "node:process";
import { coreOf } from "../../engine/ecs/internal.ts";
import { LIMITS, ModHost } from "../../runtime/bridge/mod.ts";
import type { ModSession } from "../../runtime/bridge/mod_session.ts";
import { DEFAULT_MAP, loadMap } from "../../runtime/maps/mod.ts";
import { MAX_FUEL } from "../../runtime/sandbox/mod.ts";
import { CARELESS_MODS } from "../support/careless_mods.ts";
import { withMods } from "../support/mods.ts";
import { median, printTable, rounded } from "./measure.ts";
import { swarmModSource } from "./swarm_mod.ts";

const IDLE = `import { defineMod } from "@rockpool/sdk"; export default defineMod(() => {});`;
const BURNER = `import { defineMod } from "@rockpool/sdk";
  export default defineMod((mod) => mod.addSystem({ name: "burn", run() {
    const point = { x: 0 };
    for (let i = 0; i < 50_000; i++) point.x += Math.abs(i * 0.5);
  } }));`;
const WARM_UP_TICKS = 210;
const SAMPLES = 7;
const TICKS_PER_SAMPLE = 8;

/** Starts a match of eight bots, and returns a function that measures the milliseconds and fuel of a drawn tick. */
function startMatch(source: string) {
  return withMods({ measured: source }, async (folders) => {
    const mods = await ModHost.load(folders);
    const players = Array.from({ length: 8 }, () => ({ bot: "hard" as const }));
    const rules = { countdown: 0, endless: true };
    const match = mods.startMatch({ map: loadMap(DEFAULT_MAP).map, seed: 1, players, rules });
    const session = coreOf(match.world).authors[1]?.supervisor as ModSession | undefined;
    const play = (ticks: number) => {
      const start = process.cpuUsage();
      let fuel = 0;
      for (let tick = 0; tick < ticks; tick++) {
        if (!session || session.problem) throw new Error(mods.states()[0].reason);
        // The mod gets all the fuel that it wants, so that the cost of a mod that would be stopped can be measured too.
        session.charge(0);
        session.sandbox.fuel = MAX_FUEL;
        match.step();
        match.frame();
        fuel += MAX_FUEL - session.sandbox.fuel;
      }
      const { user, system } = process.cpuUsage(start);
      return { ms: (user + system) / 1000 / ticks, fuel: fuel / ticks };
    };
    play(WARM_UP_TICKS);
    return () => play(TICKS_PER_SAMPLE);
  });
}

const idle = await startMatch(IDLE);
const burner = await startMatch(BURNER);
const rows = [];
for (const [name, source] of Object.entries({ swarm: swarmModSource(0, 19_990), ...CARELESS_MODS })) {
  if (Deno.args.length > 0 && !Deno.args.includes(name)) continue;
  const careless = await startMatch(source);
  // The three take turns, so that a change in the machine's speed affects them alike.
  const samples = Array.from({ length: SAMPLES }, () => {
    const [base, burnt, { ms, fuel }] = [idle(), burner(), careless()];
    const allFuelMs = (burnt.ms - base.ms) * LIMITS.fuelPerTick / burnt.fuel;
    return { ms: ms - base.ms, fuel, allFuelMs, ratio: (ms - base.ms) / allFuelMs };
  });
  const [ms, fuel, allFuelMs, ratio] = (["ms", "fuel", "allFuelMs", "ratio"] as const)
    .map((key) => median(samples.map((sample) => sample[key])));
  const share = fuel / LIMITS.fuelPerTick;
  rows.push([name, ...[ms, allFuelMs, share, ratio / Math.max(1, share), ratio / share].map(rounded)]);
}
printTable("Careless mods, with eight bots and a frame in every tick", [
  ["Mod", "CPU ms", "Burner's ms", "Share of its fuel", "× burner, cut to its fuel", "× burner, per unit of fuel"],
  ...rows,
]);
