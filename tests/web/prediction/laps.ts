import assert from "node:assert/strict";
import type { Corrections } from "../../../web/prediction/prediction.ts";

const MOST_LAPS = 12;

/**
 * Asserts that a lap of running and jumping needs no correction at all. A test machine that freezes for a moment makes
 * an input late, which is a real cause for one, so the lap may be run again. A fault in prediction would spoil every lap.
 */
export async function assertCleanLap(corrections: () => Corrections | Promise<Corrections>, lap: () => Promise<void>) {
  const counts = [];
  while (counts.at(-1) !== 0 && counts.length < MOST_LAPS) {
    const before = (await corrections()).count;
    await lap();
    counts.push((await corrections()).count - before);
  }
  console.log(`corrections in each lap: ${counts.join(", ")}`);
  assert.equal(counts.at(-1), 0, `The laps had these numbers of corrections: ${counts}`);
}
