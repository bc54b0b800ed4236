import assert from "node:assert/strict";
import { soak } from "./soak.ts";

Deno.test("a short soak meets each kind of trouble in each room, and loses no match", async () => {
  const { stats, failures } = await soak({ minutes: 0.01, rooms: 2 });
  assert.deepEqual(failures, []);
  for (const kind of ["joins", "drops", "stalls", "garbage", "packSwitches", "modStops"] as const) {
    assert.ok(stats[kind] >= 2, kind);
  }
  assert.ok(stats.rounds >= 4);
});
