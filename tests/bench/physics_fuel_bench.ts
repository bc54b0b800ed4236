// The CPU time of a unit of fuel in mods that make physics work hard, beside that of a mod that only computes.
import process from "node:process";
import { coreOf } from "../../engine/ecs/internal.ts";
import { ModHost } from "../../runtime/bridge/mod.ts";
import type { ModSession } from "../../runtime/bridge/mod_session.ts";
import { loadMap } from "../../runtime/maps/mod.ts";
import { MAX_FUEL } from "../../runtime/sandbox/mod.ts";
import { COSTLY_MODS, everyTick, physicsMod } from "../engine/physics/costly_mods.ts";
import { withMods } from "../support/mods.ts";
import { median, printTable, rounded } from "./measure.ts";

const WARM_UP_TICKS = 70;
const SAMPLES = 5;
const TICKS_PER_SAMPLE = 6;

/** The milliseconds and fuel of one tick of a match with two idle fish. */
function measure(source: string) {
  return withMods({ measured: source }, async (folders) => {
    const mods = await ModHost.load(folders);
    const rules = { countdown: 0, endless: true };
    const match = mods.startMatch({ map: loadMap("flat").map, seed: 1, players: [{}, {}], rules });
    const session = coreOf(match.world).authors[1]?.supervisor as ModSession | undefined;
    const play = (ticks: number) => {
      const start = process.cpuUsage();
      let fuel = 0;
      for (let tick = 0; tick < ticks; tick++) {
        if (!session || session.problem) throw new Error(mods.states()[0].reason);
        // The mod gets all the fuel that it wants, so that a mod that would be stopped can be measured too.
        session.charge(0);
        session.sandbox.fuel = MAX_FUEL;
        match.step();
        fuel += MAX_FUEL - session.sandbox.fuel;
      }
      const { user, system } = process.cpuUsage(start);
      return { ms: (user + system) / 1000 / ticks, fuel: fuel / ticks };
    };
    play(WARM_UP_TICKS);
    const samples = Array.from({ length: SAMPLES }, () => play(TICKS_PER_SAMPLE));
    return { ms: median(samples.map(({ ms }) => ms)), fuel: median(samples.map(({ fuel }) => fuel)) };
  });
}

const computing = physicsMod(`const point = { x: 0 }; ${everyTick(50_000, "point.x += Math.abs(i * 0.5)")}`);
const rows = [];
for (const [name, source] of Object.entries({ computing, ...COSTLY_MODS })) {
  if (name !== "computing" && Deno.args.length > 0 && !Deno.args.some((part) => name.includes(part))) continue;
  const { ms, fuel } = await measure(source);
  rows.push([name, ...[ms, fuel / 1e6, ms * 1e6 / fuel].map(rounded)]);
}
printTable("A tick of each mod", [["Mod", "CPU ms", "Millions of fuel", "ns per unit"], ...rows]);
