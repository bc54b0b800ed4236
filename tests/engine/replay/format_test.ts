/** Tests reading a replay's files, including damaged ones, and recording frames. */
import assert from "node:assert/strict";
import * as fc from "fast-check";
import type { Frame } from "../../../engine/protocol/frame.ts";
import {
  FrameRecorder,
  readPlaybackData,
  readRerunData,
  REPLAY_LIMITS,
  type ReplayFiles,
} from "../../../engine/replay/mod.ts";
import { FrameReader } from "../../../engine/replay/frame_reader.ts";
import { readZip } from "../../../runtime/library/mod.ts";
import { FIXTURE, mangledBytes, mangledJson, Outcomes, withJson } from "./tampering.ts";

const files = await readZip(FIXTURE, "the fixture");

function watch(files: ReplayFiles) {
  const playback = readPlaybackData(files, "a.replay");
  return { ...playback, frames: playback.frameReader.ticks.map((_, index) => playback.frameReader.frame(index)) };
}

/** A frame whose sprites all jump about, so that it cannot be made small. */
function busyFrame(tick: number, count: number): Frame {
  const { sprites: [sprite], ...rest } = readPlaybackData(files, "a.replay").frameReader.frame(0);
  const sprites = Array.from({ length: count }, (_, id) => ({ ...sprite, id, x: (id + 1) * tick ** 3 % 9973 }));
  return { ...rest, tick, sprites };
}

Deno.test("a replay of version 1 opens, with all its frames and what they show", () => {
  const { manifest, frames, media } = watch(files);
  assert.deepEqual([manifest.title, manifest.ticks, frames.length], ["Coral Court", 420, 421]);
  assert.deepEqual(manifest.players.map(({ name }) => name), ["Pike", "Barnacle", "Minnow"]);
  assert.deepEqual(manifest.stops.map(({ tick, mod }) => [tick, mod]), [[302, "buoy"]]);
  const kills = frames.flatMap(({ tick, effects }) =>
    effects.flatMap((it) => it.kind === "kill" ? [[tick, it.seat, it.weapon]] : [])
  );
  assert.deepEqual(kills, [[110, 2, "musket/musket"], [195, 0, "grenades/grenades"]]);
  assert.deepEqual(manifest.kills, [{ tick: 110, seat: 2 }, { tick: 195, seat: 0 }]);
  assert.deepEqual([frames[0].round.phase, frames[420].round], ["countdown", {
    phase: "over",
    countdown: 0,
    winner: 1,
  }]);
  const buoy = frames[200].sprites.find(({ image }) => image === "buoy:icon.svg");
  assert.deepEqual([buoy?.x, buoy?.y, frames[200].widgets?.[0].root.kind], [480, 200, "image"]);
  assert.ok(frames.every(({ sprites }) => sprites.every(({ image }) => media.has(image))));
  assert.equal(media.get("buoy:bell.wav")?.contentType, "audio/wav");
  assert.equal(readRerunData(files, "a.replay").setup.seed, 5);
});

Deno.test("frames come out the same in any order", async () => {
  const { frameReader, frames } = watch(files);
  for (const index of await fc.sample(fc.noBias(fc.nat(420)), { seed: 1, numRuns: 30 })) {
    assert.deepEqual(frameReader.frame(index), frames[index]);
  }
  assert.deepEqual([-9, 0, 299.9, 1e9].map((tick) => frameReader.indexAt(tick)), [0, 0, 299, 420]);
});

Deno.test("playback needs none of the files that are only for rerunning", () => {
  assert.equal(watch(new Map([...files].filter(([path]) => /^(replay|frames|media)/.test(path)))).frames.length, 421);
});

Deno.test("the errors for an invalid replay say what is wrong", () => {
  const refuses = (change: Parameters<typeof withJson>[2], message: RegExp) =>
    assert.throws(() => watch(withJson(files, "replay.json", change)), message);
  refuses((it) => it.version = 2, /Cannot open a.replay: it is a replay of version 2.* Update Rockpool/);
  refuses((it) => it.format = "other", /not a Rockpool replay/);
  refuses((it) => it.media[0].file = "media/0.html", /media\[0\].file must be an image or a sound/);
  refuses((it) => it.media[0].file = "media/99.png", /"media\/99.png" is missing/);
  refuses((it) => it.media.push({ ...it.media[0], id: "twin" }), /each file once/);
  refuses((it) => it.scenery.width = 1e9, /scenery.width must be at most 16384/);
  refuses((it) => it.scenery.terrain.rows.push("#"), /must be a rectangle/);
  refuses((it) => it.ticks = 10, /out of order/);
  refuses((it) => it.title = "x".repeat(REPLAY_LIMITS.jsonBytes), /past the limit of 16 MiB/);
  assert.throws(() => watch(new Map()), /not a Rockpool replay/);
  assert.throws(() => watch(new Map(files).set("frames.bin", new Uint8Array())), /cut short/);
  assert.throws(
    () => readRerunData(new Map(files).set("hashes.bin", new Uint8Array(4)), "a"),
    /not those of 420 ticks/,
  );
});

Deno.test("whatever is done to a replay's files, reading gives a value or an InputError", async () => {
  const outcomes = new Outcomes();
  const damage = (path: string) => mangledBytes(files.get(path)!).map((bytes) => new Map(files).set(path, bytes));
  const mangled = fc.oneof(
    mangledJson(files, "replay.json"),
    mangledJson(files, "setup.json"),
    damage("replay.json"),
    damage("frames.bin"),
  );
  await fc.assert(
    fc.asyncProperty(mangled, (it) => outcomes.of(() => [readRerunData(it, "a.replay"), watch(it)])),
    { seed: 2, numRuns: 400, endOnFailure: true },
  );
  assert.ok(outcomes.values > 10 && outcomes.refusals > 200, JSON.stringify(outcomes));
});

Deno.test("a recorder keeps the newest frames that fit, and records large ones less often", () => {
  const [small, large] = [new FrameRecorder(16 * 1024), new FrameRecorder()];
  const base = busyFrame(0, 0);
  for (let tick = 0; tick <= 4000; tick++) small.add({ ...base, tick });
  const { ticks } = new FrameReader(small.bytes(), 4000);
  assert.ok(small.bytes().length <= 16 * 1024 && ticks[0] > 0);
  assert.deepEqual([ticks.at(-1), ticks.length], [4000, 4001 - ticks[0]]);

  for (let tick = 0; tick < 40; tick++) if (large.wants(tick)) large.add(busyFrame(tick, 2000));
  assert.ok(new FrameReader(large.bytes(), 40).ticks.length < 20);
});

Deno.test("a recorder continues from the tick at which it was cut", () => {
  const recorder = new FrameRecorder();
  const base = busyFrame(0, 1);
  for (let tick = 0; tick < 700; tick++) recorder.add({ ...base, tick });
  recorder.cutAfter(310);
  recorder.add({ ...base, tick: 311, sprites: [] });
  const frameReader = new FrameReader(recorder.bytes(), 311);
  assert.deepEqual([
    frameReader.ticks.length,
    frameReader.frame(310).sprites.length,
    frameReader.frame(311).sprites.length,
  ], [312, 1, 0]);
});
