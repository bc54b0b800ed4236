/** `deno task soak`: runs the soak test for some minutes, and prints its figures. */
import { Command, InvalidArgumentError } from "commander";
import { quantile, soak } from "./soak.ts";

const ROOMS = 8;
/** Time to start, and for the last incidents to end. */
const SPARE_MINUTES = 4;

function parseMinutes(text: string) {
  if (Number(text) >= 0.1 && Number(text) <= 60) return Number(text);
  throw new InvalidArgumentError("Give a number from 0.1 to 60.");
}

const { minutes } = new Command("deno task soak")
  .description(`play ${ROOMS} rooms of 4 clients on loopback, with all that can go wrong in an evening`)
  .option("--minutes <number>", "how long to play", parseMinutes, 10)
  .parse(Deno.args, { from: "user" }).opts();

const deadline = setTimeout(() => {
  console.error("FAILED: the soak did not end.");
  Deno.exit(1);
}, (minutes + SPARE_MINUTES) * 60_000);

console.log(`Soaking ${ROOMS} rooms for ${minutes} minutes…\n`);
const { stats, failures, cpu, live, rss, judged } = await soak({ minutes, rooms: ROOMS });
clearTimeout(deadline);
const mebibytes = (quarters: number[]) =>
  `${quarters.map((bytes) => Math.round(bytes / 2 ** 20) || "none").join(", ")} MiB`;
const rows = {
  "Rounds: started, played to a win, lost": `${stats.rounds}, ${stats.won}, ${stats.lost}`,
  "Late joins, drops, stalled readers": `${stats.joins}, ${stats.drops}, ${stats.stalls}`,
  "Senders of garbage, pack switches, stops of the mod": `${stats.garbage}, ${stats.packSwitches}, ${stats.modStops}`,
  "Ticks a second in a room": (stats.ticks / stats.playedMs * 1000).toFixed(1),
  "Time between frames: median, 99th percentile, most": `${
    [0.5, 0.99, 1].map((share) => Math.round(quantile(stats.gaps, share))).join(", ")
  } ms`,
  "Server's processor time": cpu > 0 ? `${Math.round(cpu * 100)}% of a core` : "too few samples",
  "Live memory, by quarter of the run": mebibytes(live),
  "Resident memory, by quarter of the run": mebibytes(rss),
};
for (const [name, value] of Object.entries(rows)) console.log(`| ${name.padEnd(51)} | ${value} |`);
for (const failure of failures) console.error(`FAILED: ${failure}`);
if (failures.length > 0) Deno.exit(1);
console.log(`\nNo match was lost${judged ? ", and memory is level." : ". The run was too short to judge memory."}`);
