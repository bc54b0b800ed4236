/** Tests that the live match and a replay track their sounds separately. */
import assert from "node:assert/strict";
import { FrameAudio } from "../../../web/audio/mod.ts";
import { frame } from "../scene/frames.ts";

Deno.test("the win sound plays once: not again after a replay, nor after a seek past it", () => {
  const played: string[] = [];
  const output = { play: (cue: string) => void played.push(cue), playTone() {}, async playFile() {} };
  const [match, replay] = [new FrameAudio(output, String), new FrameAudio(output, String)];
  const [playing, over] = [frame(1), frame(2, { round: { phase: "over", countdown: 0, winner: 0 } })];
  match.play(playing);
  match.play(over);
  assert.deepEqual(played, ["win"]);

  replay.play(playing);
  match.play(over);
  replay.skip(over);
  replay.play(over);
  assert.deepEqual(played, ["win"]);
});
