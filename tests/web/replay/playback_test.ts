/** Tests which frames replay playback emits as it plays, seeks and steps. */
import assert from "node:assert/strict";
import { readPlaybackData } from "../../../engine/replay/mod.ts";
import { ReplayPlayback } from "../../../web/replay/playback.ts";
import { unpack } from "../../../web/replay/unpack.ts";
import { FIXTURE } from "../../engine/replay/tampering.ts";

function startPlayback(damage?: (frames: Uint8Array) => void) {
  const entries = unpack(FIXTURE, "the fixture");
  damage?.(entries.get("frames.bin")!);
  const shown: string[] = [];
  const playback = new ReplayPlayback(
    readPlaybackData(entries, "the fixture").frameReader,
    ({ tick, effects }, jumped) => {
      shown.push(`${jumped ? "cut " : ""}${tick}${effects.some(({ kind }) => kind === "kill") ? " kill" : ""}`);
    },
  );
  return { playback, take: () => shown.splice(0) };
}

Deno.test("playback emits each frame once at any speed, and a seek plays no effects", () => {
  const { playback, take } = startPlayback();
  playback.advance(0.05);
  assert.deepEqual(take(), ["cut 0", "1", "2", "3"]);
  playback.seek(110);
  playback.seek(108);
  for (let i = 0; i < 5; i++) playback.shiftSpeed(-1);
  for (let i = 0; i < 3; i++) playback.advance(0.05);
  assert.deepEqual([playback.speed.value, take()], [0.25, ["cut 110", "cut 108", "109", "110 kill"]]);
  playback.speed.value = 4;
  playback.advance(3600);
  assert.deepEqual([playback.tick.value, take().length], [170, 60]);
});

Deno.test("playback pauses, steps, stops at the end and starts again", () => {
  const { playback, take } = startPlayback();
  playback.skip(5);
  playback.step(1);
  playback.advance(0.1);
  playback.step(-1);
  assert.deepEqual([take(), playback.playing.value], [["cut 0", "cut 300", "301", "cut 300"], false]);
  playback.seek(419);
  playback.toggle();
  playback.advance(0.1);
  playback.step(1);
  assert.deepEqual([take(), playback.playing.value, playback.ended], [["cut 419", "420"], false, true]);
  playback.toggle();
  playback.step(-1);
  assert.deepEqual(take(), ["cut 0", "cut 0"]);
});

Deno.test("a damaged frame stops playback with a message, and what follows the next key frame can still be watched", () => {
  const { playback, take } = startPlayback((frames) => frames[8] = 0);
  assert.deepEqual([take(), playback.playing.value], [[], false]);
  assert.match(playback.problem.value!, /damaged at tick 0/);
  playback.seek(305);
  assert.deepEqual([take(), playback.problem.value], [["cut 305"], null]);
});
