/** Tests saving replays and verifying them, including the HTTP route and the command. */
import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { join } from "node:path";
import * as fc from "fast-check";
import { read } from "../../../engine/ecs/mod.ts";
import { Transform } from "../../../engine/physics/components.ts";
import { readPlaybackData } from "../../../engine/replay/mod.ts";
import { projectPath } from "../../../runtime/files/mod.ts";
import { readZip, writeZip } from "../../../runtime/library/mod.ts";
import { listMaps, loadMap } from "../../../runtime/maps/mod.ts";
import { exitCodeOf, formatVerifyResult, replayRoutes, verifyReplay } from "../../../runtime/replay/mod.ts";
import { SHEET, tiledMap } from "../../engine/map/sample_maps.ts";
import { mangledJson, Outcomes } from "../../engine/replay/tampering.ts";
import { withMods } from "../../support/mods.ts";
import { scratchFolder, task } from "../../support/tasks.ts";
import { playTo, save, startRound, TALLY, tally, tallyIn } from "./rounds.ts";

const FAULT = "if (time.tick === 47) for (;;);";
const BUTTON = `import * as sdk from "@rockpool/sdk";
export default sdk.defineMod((mod) => {
  const button = mod.spawn(sdk.OnScreen(), sdk.UiButton({ label: "More", icon: "icon.svg" }));
  mod.entity(button).observe(sdk.Pressed, ({ commands }) => void commands.spawn(sdk.Transform()));
});`;

async function verify(bytes: Uint8Array, mods: Parameters<typeof withMods>[0]) {
  const result = await withMods(mods, (mods) => verifyReplay(bytes, "a.replay", { mods }));
  return { ...result, status: exitCodeOf(result), text: formatVerifyResult(result) };
}

async function record(mod: ReturnType<typeof tally>) {
  return await withMods({ tally: mod }, async (folders) => {
    const { timeline } = await startRound(folders);
    playTo(timeline, 70);
    return save(timeline);
  });
}

Deno.test("a replay holds all that decided a round, and all that was drawn", async () => {
  const mods = { tally: tally(), button: BUTTON };
  const { bytes, last } = await withMods(mods, async (folders) => {
    const { timeline } = await startRound(folders, {
      players: [{}, {}, { bot: "hard" }],
      settings: { tally: { start: 7 } },
      storage: { tally: { constructor: 11 } },
    });
    playTo(timeline, 60);
    await timeline.seek(15);
    timeline.step([], [{ seat: 1, widget: timeline.frame().widgets![0].root.id }]);
    timeline.addPlayer();
    playTo(timeline, 25);
    timeline.edit({ kind: "set", entity: tallyIn(timeline).entity, type: TALLY, fields: { count: 0.1 } });
    timeline.removePlayer(0);
    playTo(timeline, 40);
    timeline.close();
    return { bytes: save(timeline), last: timeline.frame() };
  });
  const { status, text } = await verify(bytes, mods);
  assert.deepEqual([status, text], [0, '"Flat": 40 ticks, 4 players, 2 mods\nVerified: 40 ticks, all as recorded.']);

  const { frameReader, media } = readPlaybackData(await readZip(bytes, "a.replay"), "a.replay");
  const frames = frameReader.ticks.map((_, index) => frameReader.frame(index));
  assert.deepEqual(frames.map(({ tick }) => tick), Array.from({ length: 41 }, (_, tick) => tick));
  const sounds = frames.filter(({ effects }) => effects.some(({ kind }) => kind === "sound"));
  assert.deepEqual(sounds.map(({ tick }) => tick), [1, 11, 21, 31]);
  assert.deepEqual(frames[40].widgets, last.widgets);
  assert.ok(frames[40].fish.every(({ x }, seat) => Math.abs(x - last.fish[seat].x) <= 0.05));
  assert.deepEqual([...media.keys()].sort(), ["button:icon.svg", "tally:icon.svg", "tally:ping.wav"]);
});

Deno.test("the frames end soon after the round, however long its results were up", async () => {
  const { timeline } = await startRound([]);
  playTo(timeline, 9);
  timeline.removePlayer(1);
  while (timeline.simulation.round.phase !== "over") timeline.step();
  const overAt = timeline.tick;
  playTo(timeline, overAt + 300);
  const { frameReader, manifest } = readPlaybackData(
    await readZip(save(timeline), "a.replay"),
    "a.replay",
  );
  assert.deepEqual([frameReader.ticks.at(-1), manifest.ticks], [overAt + 240, overAt + 300]);
});

Deno.test("verify names the first tick that differs, and the mod that is different or missing", async () => {
  const bytes = await record(tally());
  const edited = await verify(bytes, {
    tally: tally({ extra: "if (time.tick === 33) all.each((it) => it.count++);" }),
  });
  assert.deepEqual([edited.status, edited.differsAt], [1, 33]);
  assert.match(edited.text, /"tally" in .* not the one that was recorded: both are 1.0.0, but the code differs/);
  assert.match(edited.text, /The first tick that differs is 33 \(0:00\)\.$/);

  const harmless = tally({ extra: "console.log(1);" });
  const newer = await verify(bytes, {
    tally: { ...harmless, "mod.json": { ...harmless["mod.json"], version: "1.1.0" } },
  });
  assert.equal(newer.status, 0);
  assert.match(newer.text, /it is 1.1.0, not "1.0.0"/);

  const moved = { ...tally(), "main.ts": tally()["main.ts"].replace("y: 300", "y: 301") };
  assert.match((await verify(bytes, { tally: moved })).text, /differ from the start/);
  await assert.rejects(verify(bytes, {}), /needs the mod "tally" "?1.0.0"?. Install it, or point to it with --mods/);
  await assert.rejects(
    verify(bytes, { tally: "export default 3 +" }),
    /without all its mods.\nCannot load mod "tally"/,
  );
});

Deno.test("a stopped mod is stopped again in the same tick, until it is fixed", async () => {
  const bytes = await record(tally({ extra: FAULT }));
  const same = await verify(bytes, { tally: tally({ extra: FAULT }) });
  assert.deepEqual([same.status, same.stops[0].tick, same.stops], [0, 47, same.manifest.stops]);
  assert.match(same.text, /As recorded, in tick 47 \(0:00\): Stopped mod "tally": .*fuel/);
  const fixed = await verify(bytes, { tally: tally() });
  assert.deepEqual([fixed.status, fixed.differsAt, fixed.stops], [1, 47, []]);
  assert.match(fixed.text, /Not repeated, from tick 47/);
});

Deno.test("a stop counts as a difference even when it leaves no mark on the world", async () => {
  const idle = (code: string) => ({
    idle: `import { defineMod } from "@rockpool/sdk";
    export default defineMod((mod) => mod.addSystem({ name: "idle", run({ time }) { ${code} } }));`,
  });
  const bytes = await withMods(idle(""), async (folders) => {
    const { timeline } = await startRound(folders);
    playTo(timeline, 50);
    return save(timeline);
  });
  const { differsAt, text } = await verify(bytes, idle(FAULT));
  assert.equal(differsAt, 47);
  assert.match(text, /New in tick 47/);
});

Deno.test("a world too large to check in every tick gives a range for the first difference", async () => {
  const hoard = (tick: number) => ({
    hoard: `import * as sdk from "@rockpool/sdk";
    const fields = Object.fromEntries([..."abcdefghijklmnopqrstuvwxyz"].map((it) => [it, sdk.field.f64(1)]));
    const kinds = [..."ABC"].map((it) => sdk.defineComponent({ id: "${TALLY.slice(0, -1)}" + it, name: it, fields }));
    export default sdk.defineMod((mod) => {
      const [first] = mod.spawnBatch(8000, kinds.map((kind) => kind()));
      mod.addSystem({ name: "nudge", run({ time, commands }) {
        if (time.tick === ${tick}) commands.entity(first).insert(kinds[0]({ a: 2 }));
      } });
    });`,
  });
  const bytes = await withMods(hoard(99), async (folders) => {
    const { timeline } = await startRound(folders);
    for (let i = 0; i < 8; i++) timeline.step();
    return save(timeline);
  });
  assert.match((await verify(bytes, hoard(4))).text, /differs is from 4 to 5: the world was too large/);
});

Deno.test("a round with a reload is verified up to it, and in full after a retry", async () => {
  const [reloaded, retried] = await withMods({ tally: tally() }, async (folders) => {
    const { timeline, mods } = await startRound(folders);
    playTo(timeline, 20);
    await Deno.writeTextFile(join(folders[0], "main.ts"), tally({ stride: 2 })["main.ts"]);
    await mods.reload();
    playTo(timeline, 30);
    const before = save(timeline);
    await timeline.retry();
    return [before, save(timeline)];
  });
  const part = await verify(reloaded, { tally: tally() });
  assert.equal(part.status, 2);
  assert.match(part.text, /reload of "tally" in tick 20 [^]* 20 ticks before the reload are as recorded/);
  const whole = await verify(retried, { tally: tally({ stride: 2 }) });
  assert.deepEqual([whole.status, whole.changed], [0, []]);
});

Deno.test("a replay verifies without its map, and holds the scenery and its images", async () => {
  const sheet = Deno.readFileSync(projectPath("maps", "rockpool.png"));
  const tilesets = [{ firstgid: 1, ...SHEET, image: "sheet.png" }];
  using folder = scratchFolder({ "sheet.png": sheet, "own.tmj": tiledMap({ tilesets }) });
  const own = loadMap("own.tmj", { from: folder.path });
  assert.equal(own.images.size, 1);
  for (const map of [own, ...listMaps().maps]) {
    const { timeline } = await startRound([], { map });
    playTo(timeline, 10);
    const bytes = save(timeline);
    const { manifest, media } = readPlaybackData(await readZip(bytes, "a.replay"), "a.replay");
    assert.deepEqual([manifest.scenery, media], [map.map.scenery, map.images]);
    assert.equal(exitCodeOf(await verifyReplay(bytes, "a.replay")), 0);
  }
});

Deno.test("whatever is done to a replay's set-up, rerunning gives a result or an input error", async () => {
  const { timeline } = await startRound([], { players: [{ x: 100, y: 100 }, { bot: "easy" }] });
  timeline.addPlayer();
  const [[, entity]] = timeline.simulation.world.query(read(Transform));
  timeline.edit({ kind: "set", entity, type: Transform.schema.id, fields: { x: 200 } });
  timeline.removePlayer(1);
  playTo(timeline, 3);
  const outcomes = new Outcomes();
  await fc.assert(
    fc.asyncProperty(
      mangledJson(await readZip(save(timeline), "a.replay"), "setup.json"),
      (entries) => outcomes.of(async () => formatVerifyResult(await verifyReplay(writeZip(entries), "a.replay"))),
    ),
    { seed: 4, numRuns: 150, endOnFailure: true },
  );
  assert.ok(outcomes.values > 10 && outcomes.refusals > 10, JSON.stringify(outcomes));
});

Deno.test("the route gives a file, says when a round is gone, and limits its share of the time", async () => {
  const { timeline } = await startRound([]);
  let time = 0;
  const app = replayRoutes(
    (c) => c.req.query("round") === "1" ? { timeline, players: [] } : undefined,
    () => time += 300,
  );
  const get = (round: number) => app.request(`/?round=${round}`);
  const { manifest } = await verifyReplay(await (await get(1)).bytes(), "a.replay");
  assert.equal(manifest.ticks, 0);
  assert.deepEqual([(await get(2)).status, (await get(1)).status, (await get(1)).status], [404, 200, 429]);
  time += 2000;
  assert.equal((await get(1)).status, 200);
});

Deno.test("the command exits with 0, 1 or 2, and takes paths from where it was typed", async () => {
  const bytes = await record(tally({ extra: FAULT }));
  await withMods({ tally: tally() }, (fixed) =>
    withMods({ tally: tally({ extra: FAULT }) }, async (_, root) => {
      cpSync(fixed[0], join(root, "work", "fixed"), { recursive: true });
      await Deno.writeFile(join(root, "fault.replay"), bytes);
      const run = (...args: string[]) => task(root, "replay", "verify", ...args);
      const same = await run("fault.replay", "--mods", "tally", "--logs");
      assert.equal(same.code, 0, same.err);
      assert.match(same.out, /^tick 40 \[tally\] 40$[^]*^As recorded, in tick 47/m);
      const other = await run("fault.replay", "--mods", "work");
      assert.deepEqual([other.code, /differs is 47/.test(other.out)], [1, true]);
      const wrong = await run("tally/main.ts");
      assert.deepEqual([wrong.code, /Cannot open tally\/main.ts: it is not a zip/.test(wrong.err)], [2, true]);
    }));
});

Deno.test("a replay verifies though its storage nests as deeply as a mod's may", async () => {
  const deep = JSON.parse("[".repeat(64) + "]".repeat(64));
  const bytes = await withMods({ tally: tally() }, async (folders) => {
    const { timeline } = await startRound(folders, { storage: { tally: { deep } } });
    playTo(timeline, 3);
    return save(timeline);
  });
  assert.equal((await verify(bytes, { tally: tally() })).status, 0);
});
