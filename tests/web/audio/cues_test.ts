/** Tests which built-in sounds a frame triggers, and the limits on a mod's tones. */
import assert from "node:assert/strict";
import type { Effect, RoundView } from "../../../engine/protocol/frame.ts";
import { cuesOf } from "../../../web/audio/cues.ts";
import { clampTone } from "../../../web/audio/tone.ts";
import { frame } from "../scene/frames.ts";

Deno.test("a round counts down once a second, starts once and ends once", () => {
  const rounds: RoundView[] = [
    ...[3, 2.5, 2, 1.1, 0.9, 0.1].map((countdown) => ({ phase: "countdown" as const, countdown, winner: null })),
    ...[0, 1].map(() => ({ phase: "playing" as const, countdown: 0, winner: null })),
    ...[0, 1].map(() => ({ phase: "over" as const, countdown: 0, winner: 0 })),
  ];
  const cues = rounds.flatMap((round, tick) => cuesOf(frame(tick, { round }), rounds[tick - 1]));
  assert.deepEqual(cues, ["count", "count", "count", "go", "win"]);
});

Deno.test("fish that do the same thing at once make one sound", () => {
  const effects: Effect[] = [
    { kind: "fish", seat: 0, action: "jump" },
    { kind: "fish", seat: 1, action: "jump" },
    { kind: "kill", seat: 2, by: null, weapon: "fall", x: 0, y: 0 },
  ];
  assert.deepEqual(cuesOf(frame(0, { effects }), undefined), ["jump", "fall"]);
});

Deno.test("a mod's tone is clamped to values that are safe to play", () => {
  assert.deepEqual(clampTone({ wave: "sine", pitch: -5, endPitch: 1e30, seconds: 1e9, volume: 50 }), {
    wave: "sine",
    pitch: 20,
    endPitch: 12000,
    seconds: 10,
    volume: 1,
  });
  assert.equal(clampTone({ wave: "sine", pitch: 440, endPitch: 0, seconds: 1, volume: 1 }).endPitch, 440);
});
