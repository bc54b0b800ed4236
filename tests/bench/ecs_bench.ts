/** Benchmarks the ECS against other JavaScript ECS libraries and plain typed arrays, and prints operations a second. */
import assert from "node:assert/strict";
import { CASES } from "./ecs/cases.ts";
import { median, printTable, rounded, startWorkerProcess } from "./measure.ts";

const IMPLEMENTATIONS = {
  "Rockpool": ["rockpool", "single"],
  "Rockpool, batches": ["rockpool", "batch"],
  "Bare arrays": ["bare", "implementation"],
  "piecs": ["piecs", "implementation"],
  "bitECS": ["bitecs", "implementation"],
  "koota": ["koota", "implementation"],
  "miniplex": ["miniplex", "implementation"],
};
/** The JIT compiler's choices differ from one process to the next, so each library is measured in several. */
const PROCESSES = 5;
const TURNS = 30;

/** Operations a second for each library, from samples that were taken one straight after another. */
type Turn = Record<string, number>;

/** The processes take short turns, so that a period in which the machine is slow affects them all equally. */
async function measureCase(which: string) {
  await using stack = new AsyncDisposableStack();
  const runners = [];
  let expected: unknown;
  for (const [name, args] of Object.entries(IMPLEMENTATIONS)) {
    const process = stack.use(startWorkerProcess("ecs/run_one.ts", ...args, which));
    const work = await process.receive();
    if (!work) continue;
    assert.deepEqual(work, expected ??= work, `${name} computed different sums on ${which}`);
    runners.push({ name, process });
  }
  const turns: Turn[] = [];
  while (turns.length < TURNS) {
    const turn: Turn = {};
    for (const { name, process } of runners) turn[name] = 1000 / await process.ask<number>();
    turns.push(turn);
  }
  return turns;
}

const turns: Record<string, Turn[]> = {};
for (const which of CASES) {
  turns[which] = [];
  for (let round = 0; round < PROCESSES; round++) turns[which].push(...await measureCase(which));
}

const row = (name: string, value: (turn: Turn) => number) => [
  name,
  ...CASES.map((which) => value(turns[which][0]) ? rounded(median(turns[which].map(value))) : ""),
];
printTable("ECS, operations a second", [
  ["", "packed", "simple", "fragmented", "entity cycle", "add and remove"],
  ...Object.keys(IMPLEMENTATIONS).map((name) => row(name, (turn) => turn[name])),
  row("Rockpool ÷ bare arrays", (turn) => turn.Rockpool / turn["Bare arrays"]),
  row("Rockpool ÷ best of the last three", (turn) => turn.Rockpool / Math.max(turn.bitECS, turn.koota, turn.miniplex)),
  row("Rockpool's best ÷ piecs", (turn) => (turn["Rockpool, batches"] ?? turn.Rockpool) / turn.piecs),
]);
