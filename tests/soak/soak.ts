/** The soak test: many rooms of unreliable clients on one server, which must lose no round and leak no memory. */
import { Random } from "../../engine/math/random.ts";
import { MAIN_ROOM, newRoomCode } from "../../engine/protocol/mod.ts";
import { createStats, RoomClients } from "./room_clients.ts";
import { type Sample, startServerProcess } from "./server_process.ts";

/** Each sample forces a collection, which holds up every room. */
const SAMPLE_MS = 15_000;
/** A shorter run has not finished warming up by its second quarter. */
const MIN_MINUTES_TO_JUDGE_MEMORY = 4;
/** How far the last quarter's median may lie above the second's. Rooms' packs and rounds come and go. */
const MAX_MEMORY_GROWTH = 1.1;

/** Runs a server under abuse. It gives what happened, and a list of what should not have. */
export async function soak({ minutes, rooms }: { minutes: number; rooms: number }) {
  const server = await startServerProcess(SAMPLE_MS);
  const [random, stats, failures] = [new Random(1), createStats(), [] as string[]];
  const groups = Array.from({ length: rooms }, (_, number) => {
    return new RoomClients(server, number === 0 ? MAIN_ROOM : newRoomCode(() => random.range(0, 1)), number, stats);
  });
  let samples: Sample[] = [];
  try {
    for (const clients of groups) await clients.connect();
    server.samples.length = 0;
    const end = new AbortController();
    const timer = setTimeout(() => (samples = [...server.samples], end.abort()), minutes * 60_000);
    await Promise.all(groups.map((clients) =>
      clients.play(end.signal).catch((error) => {
        failures.push(`Room ${clients.code}: ${error.message.slice(0, 400)}`);
        end.abort();
      })
    ));
    clearTimeout(timer);
  } finally {
    const status = await server.stop();
    if (status !== 0) failures.push(`The server ended with status ${status}.`);
    for (const clients of groups) await clients.disconnect();
  }
  if (stats.lost > 0) failures.push(`${stats.lost} rounds were lost.`);
  failures.push(...server.log.filter((line) => /^(room \w+: )?error: /.test(line) && !line.includes('"faulty"')));

  const quarter = (n: number) => samples.slice(samples.length * (n - 1) / 4, samples.length * n / 4);
  const memory = (["live", "rss"] as const).map((kind) => {
    const quarters = [1, 2, 3, 4].map((n) => quantile(quarter(n).map((sample) => sample[kind]), 0.5));
    if (minutes >= MIN_MINUTES_TO_JUDGE_MEMORY && !(quarters[3] <= quarters[1] * MAX_MEMORY_GROWTH)) {
      failures.push(`The server's ${kind} memory is not level.`);
    }
    return quarters;
  });
  const [first, last] = [samples[0], samples.at(-1)];
  const cpu = last ? (last.cpuMs - first.cpuMs) / (last.at - first.at) : NaN;
  return { stats, failures, cpu, live: memory[0], rss: memory[1], judged: minutes >= MIN_MINUTES_TO_JUDGE_MEMORY };
}

export function quantile(values: readonly number[], share: number) {
  return Float64Array.from(values).sort()[Math.round((values.length - 1) * share)] ?? NaN;
}
