import assert from "node:assert/strict";
import { Soundtrack } from "../../../web/audio/mod.ts";
import { frame } from "../scene/frames.ts";

Deno.test("a win is heard once: not again after a replay, nor after a seek past it", () => {
  const heard: string[] = [];
  const speaker = { play: (cue: string) => void heard.push(cue), playTone() {}, async playFile() {} };
  const [match, replay] = [new Soundtrack(speaker, String), new Soundtrack(speaker, String)];
  const [playing, over] = [frame(1), frame(2, { round: { phase: "over", countdown: 0, winner: 0 } })];
  match.play(playing);
  match.play(over);
  assert.deepEqual(heard, ["win"]);

  replay.play(playing);
  match.play(over);
  replay.skip(over);
  replay.play(over);
  assert.deepEqual(heard, ["win"]);
});
