/** Tests seeking, editing, retrying and checkpoints in a recorded round. */
import assert from "node:assert/strict";
import { join } from "node:path";
import { mock } from "node:test";
import { Rules } from "../../../engine/game/round/components.ts";
import { Terrain } from "../../../engine/map/mod.ts";
import { maskOf } from "../../../engine/protocol/buttons.ts";
import { REPLAY_LIMITS } from "../../../engine/replay/mod.ts";
import { loadMap } from "../../../runtime/maps/mod.ts";
import { withMods } from "../../support/mods.ts";
import { playTo, startRound, TALLY, tally, tallyIn } from "./rounds.ts";

const withTally = (options?: Parameters<typeof tally>[0], checkpointBytes?: number) =>
  withMods({ tally: tally(options) }, (folders) => startRound(folders, {}, checkpointBytes));

Deno.test("seeking repeats no log, effect or save, with or without snapshots", async () => {
  for (const inspecting of [false, true]) {
    const { timeline, logs } = await withTally();
    timeline.checkpoints.enabled = inspecting;
    const hashes = playTo(timeline, 135);
    assert.equal(timeline.frame().effects.filter(({ kind }) => kind === "sound").length, 14);
    assert.deepEqual(timeline.checkpoints.ticks, inspecting ? [1, 61, 121] : []);
    const [logged, stored] = [logs.length, timeline.storage()];
    assert.deepEqual(stored, { tally: { tick: 130 } });
    for (const tick of [75, 135, 20, 21, 130]) {
      await timeline.seek(tick);
      const { effects, tick: drawn } = timeline.frame();
      assert.deepEqual([drawn, timeline.simulation.world.hash(), effects, timeline.end], [tick, hashes[tick], [], 135]);
      assert.deepEqual([logs.length, timeline.storage()], [logged, stored]);
    }
  }
});

Deno.test("playing on from the past drops the future, and its logs and storage count", async () => {
  const { timeline, logs } = await withTally();
  timeline.checkpoints.enabled = true;
  const hashes = playTo(timeline, 130);
  await timeline.seek(70);
  logs.length = 0;
  for (let i = 0; i < 5; i++) timeline.step([maskOf("jump")]);
  const other = timeline.simulation.world.hash();
  assert.notEqual(other, hashes[75]);
  assert.deepEqual([timeline.end, timeline.checkpoints.ticks, logs], [75, [1, 61], ["70"]]);
  assert.deepEqual(timeline.storage(), { tally: { tick: 70 } });
  await timeline.seek(-5);
  assert.equal(timeline.tick, 0);
  await timeline.seek(1e9);
  assert.deepEqual([timeline.tick, timeline.simulation.world.hash()], [75, other]);
});

Deno.test("joins and forfeits are recorded at the end, and are kept when play continues from an earlier tick", async () => {
  const { timeline } = await withTally();
  const lives = () => timeline.frame().fish.map(({ lives }) => lives);
  playTo(timeline, 20);
  assert.equal(timeline.addPlayer(), 2);
  playTo(timeline, 40);
  await timeline.seek(10);
  timeline.removePlayer(1);
  assert.equal(timeline.addPlayer(), 3);
  assert.deepEqual([lives(), timeline.end], [[3, 3], 40]);
  await timeline.seek(40);
  assert.deepEqual(lives(), [3, 0, 3, 3]);
  await timeline.seek(10);
  const hashes = playTo(timeline, 15);
  assert.deepEqual(lives(), [3, 0, 3, 3]);
  await timeline.seek(12);
  assert.equal(timeline.simulation.world.hash(), hashes[12]);
  assert.throws(() => timeline.removePlayer(4), /no seat 4/);
});

Deno.test("edits are recorded once each, and a bad one changes nothing", async () => {
  const { timeline } = await withTally();
  timeline.checkpoints.enabled = true;
  playTo(timeline, 61);
  const { entity } = tallyIn(timeline);
  timeline.edit({ kind: "set", entity, type: TALLY, fields: { count: -5000 } });
  timeline.edit({ kind: "set", entity: null, type: Rules.schema.id, fields: { endless: true } });
  playTo(timeline, 70);
  timeline.edit({ kind: "despawn", entity });
  const hashes = playTo(timeline, 80);
  await timeline.seek(61);
  assert.deepEqual([tallyIn(timeline).count, timeline.simulation.world.resource(Rules)?.endless], [-5000, true]);

  const set = (fields: object, type = TALLY) => () =>
    timeline.edit({ kind: "set", entity, type, fields: { ...fields } });
  assert.throws(set({ cuont: 1 }), /cuont/);
  assert.throws(set({ count: "many" }), /count/);
  assert.throws(set({ count: "x".repeat(5000) }), /limit of 4096 characters/);
  assert.throws(set({}, Rules.schema.id), /no such type/);
  assert.throws(() => timeline.edit({ kind: "despawn", entity: 123456 }), /not alive/);
  await timeline.seek(80);
  assert.equal(timeline.simulation.world.hash(), hashes[80]);

  await timeline.seek(30);
  timeline.edit({ kind: "remove", entity, type: TALLY });
  assert.deepEqual([timeline.end, timeline.recording.inputs.events.map(({ kind }) => kind)], [30, ["remove"]]);
});

Deno.test("snapshots keep within their bound, and go when nobody inspects", async () => {
  const probe = await withTally();
  const limit = probe.timeline.simulation.world.snapshot().bytes * 5;
  const { timeline } = await withTally({}, limit);
  timeline.checkpoints.enabled = true;
  const hashes = playTo(timeline, 600);
  const { bytes, ticks } = timeline.checkpoints;
  assert.ok(bytes <= limit && ticks.length >= 3 && ticks.length <= 5, `${ticks}`);
  assert.deepEqual([ticks[0], ticks.at(-1)], [1, 541]);
  await timeline.seek(170);
  assert.equal(timeline.simulation.world.hash(), hashes[170]);
  assert.ok(timeline.checkpoints.bytes <= limit);
  timeline.checkpoints.enabled = false;
  assert.equal(timeline.checkpoints.bytes, 0);
});

Deno.test("a retry gives what the edited mod would have, and so does a seek to before its reload", async () => {
  const expected = playTo((await withTally({ stride: 2 })).timeline, 100);
  for (const retrying of [true, false]) {
    await withMods({ tally: tally() }, async (folders) => {
      const { timeline, mods, logs } = await startRound(folders);
      timeline.checkpoints.enabled = true;
      playTo(timeline, 80);
      await Deno.writeTextFile(join(folders[0], "main.ts"), tally({ stride: 2 })["main.ts"]);
      assert.deepEqual((await mods.reload()).reloaded, ["tally"]);
      const lived = playTo(timeline, 100);
      assert.deepEqual(timeline.recording.inputs.events, [{ tick: 80, kind: "reload", mods: ["tally"] }]);
      await timeline.seek(90);
      assert.equal(timeline.simulation.world.hash(), lived[90]);

      logs.length = 0;
      await (retrying ? timeline.retry() : timeline.seek(50));
      assert.equal(timeline.simulation.world.hash(), expected[retrying ? 90 : 50]);
      assert.deepEqual([logs.length, timeline.recording.inputs.events], [retrying ? 9 : 0, []]);
      await timeline.seek(100);
      assert.equal(timeline.simulation.world.hash(), expected[100]);
    });
  }
});

Deno.test("a retry can take an edited map", async () => {
  const { timeline } = await withTally();
  playTo(timeline, 30);
  const flat = loadMap("flat");
  const terrain = new Terrain({ tileWidth: 32, tileHeight: 32, rows: ["."] });
  const before = timeline.simulation.players()[0].y;
  await timeline.retry({ ...flat, map: { ...flat.map, terrain } });
  assert.ok(timeline.simulation.players()[0].y > before + 100);
});

Deno.test("a long seek lets other work run, is replaced by a later one, and ends with the round", async () => {
  const { timeline } = await withTally();
  const hashes = playTo(timeline, 30);
  // Each reading of the clock is 5 ms after the last, so every tick uses up a seek's time slice.
  let now = performance.now();
  const clock = mock.method(performance, "now", () => now += 5);
  using _ = { [Symbol.dispose]: () => clock.mock.restore() };
  const first = timeline.seek(29);
  assert.ok(timeline.busy && timeline.tick < 29 && !timeline.muted);
  const reached = timeline.tick;
  timeline.step([maskOf("left")]);
  assert.throws(() => timeline.edit({ kind: "despawn", entity: 1 }), /being rerun/);
  assert.deepEqual([timeline.tick, timeline.end], [reached, 30]);
  await Promise.all([first, timeline.seek(25)]);
  assert.deepEqual([timeline.busy, timeline.simulation.world.hash()], [false, hashes[25]]);

  const last = timeline.seek(24);
  timeline.close();
  const { simulation } = timeline;
  await Promise.all([last, timeline.retry()]);
  assert.ok(timeline.tick < 24 && !timeline.busy && timeline.simulation === simulation);
});

Deno.test("a round whose recording is full plays on, and can seek within the recorded part", async () => {
  const { timeline } = await withTally();
  const presses = Array.from({ length: REPLAY_LIMITS.events / 5 }, () => ({ seat: 0, widget: 1 }));
  for (let i = 0; i < 8; i++) timeline.step([], presses);
  assert.equal(timeline.addPlayer(), 2);
  assert.deepEqual([timeline.tick, timeline.end, timeline.frame().fish.length], [8, 5, 3]);
  await timeline.seek(2);
  playTo(timeline, 10);
  assert.deepEqual([timeline.end, timeline.frame().fish.length], [10, 3]);
});
