import assert from "node:assert/strict";
import { readScreening } from "../../../engine/replay/mod.ts";
import { Projector } from "../../../web/replay/projector.ts";
import { unpack } from "../../../web/replay/unpack.ts";
import { FIXTURE } from "../../engine/replay/tampering.ts";

function project(damage?: (frames: Uint8Array) => void) {
  const entries = unpack(FIXTURE, "the fixture");
  damage?.(entries.get("frames.bin")!);
  const shown: string[] = [];
  const projector = new Projector(readScreening(entries, "the fixture").reel, ({ tick, effects }, cut) => {
    shown.push(`${cut ? "cut " : ""}${tick}${effects.some(({ kind }) => kind === "kill") ? " kill" : ""}`);
  });
  return { projector, take: () => shown.splice(0) };
}

Deno.test("it shows each frame once at any speed, and a seek plays no effects", () => {
  const { projector, take } = project();
  projector.advance(0.05);
  assert.deepEqual(take(), ["cut 0", "1", "2", "3"]);
  projector.seek(110);
  projector.seek(108);
  for (let i = 0; i < 5; i++) projector.shiftSpeed(-1);
  for (let i = 0; i < 3; i++) projector.advance(0.05);
  assert.deepEqual([projector.speed.value, take()], [0.25, ["cut 110", "cut 108", "109", "110 kill"]]);
  projector.speed.value = 4;
  projector.advance(3600);
  assert.deepEqual([projector.tick.value, take().length], [170, 60]);
});

Deno.test("it pauses, steps, stops at the end and starts again", () => {
  const { projector, take } = project();
  projector.skip(5);
  projector.step(1);
  projector.advance(0.1);
  projector.step(-1);
  assert.deepEqual([take(), projector.playing.value], [["cut 0", "cut 300", "301", "cut 300"], false]);
  projector.seek(419);
  projector.toggle();
  projector.advance(0.1);
  projector.step(1);
  assert.deepEqual([take(), projector.playing.value, projector.ended], [["cut 419", "420"], false, true]);
  projector.toggle();
  projector.step(-1);
  assert.deepEqual(take(), ["cut 0", "cut 0"]);
});

Deno.test("damage stops it with a message, and what follows the next key frame can still be watched", () => {
  const { projector, take } = project((frames) => frames[8] = 0);
  assert.deepEqual([take(), projector.playing.value], [[], false]);
  assert.match(projector.problem.value!, /damaged at tick 0/);
  projector.seek(305);
  assert.deepEqual([take(), projector.problem.value], [["cut 305"], null]);
});
