import assert from "node:assert/strict";
import { CASES } from "./ecs/cases.ts";
import { inOwnProcess, median, printTable, rounded } from "./measure.ts";

const CONTENDERS = {
  "Rockpool": ["rockpool", "single"],
  "Rockpool, batches": ["rockpool", "batch"],
  "Bare arrays": ["bare", "contender"],
  "piecs": ["piecs", "contender"],
  "bitECS": ["bitecs", "contender"],
  "koota": ["koota", "contender"],
  "miniplex": ["miniplex", "contender"],
};
/** The compiler's choices differ from one process to the next, so each figure is the median of several. */
const PROCESSES = 3;

const rates: Record<string, Record<string, number>> = {};
for (const which of CASES) {
  const runs: Record<string, number[]> = {};
  let expected: unknown;
  for (let round = 0; round < PROCESSES; round++) {
    for (const [name, args] of Object.entries(CONTENDERS)) {
      const result = await inOwnProcess<{ work: unknown; perSecond: number } | null>("ecs/run_one.ts", ...args, which);
      if (!result) continue;
      assert.deepEqual(result.work, expected ??= result.work, `${name} did other work on ${which}`);
      (runs[name] ??= []).push(result.perSecond);
    }
  }
  rates[which] = Object.fromEntries(Object.entries(runs).map(([name, each]) => [name, median(each)]));
}

const row = (name: string, value: (rates: Record<string, number>) => number) => [
  name,
  ...CASES.map((which) => value(rates[which]) ? rounded(value(rates[which])) : ""),
];
printTable("ECS, operations a second", [
  ["", "packed", "simple", "fragmented", "entity cycle", "add and remove"],
  ...Object.keys(CONTENDERS).map((name) => row(name, (rates) => rates[name])),
  row("Rockpool ÷ bare arrays", (rates) => rates.Rockpool / rates["Bare arrays"]),
  row(
    "Rockpool ÷ best of the last three",
    (rates) => rates.Rockpool / Math.max(rates.bitECS, rates.koota, rates.miniplex),
  ),
  row("Rockpool's best ÷ piecs", (rates) => (rates["Rockpool, batches"] ?? rates.Rockpool) / rates.piecs),
]);
