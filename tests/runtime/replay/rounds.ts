/** A sample mod, and functions that start, play and save recorded rounds, for the replay tests. */
import assert from "node:assert/strict";
import { read } from "../../../engine/ecs/mod.ts";
import { maskOf } from "../../../engine/protocol/buttons.ts";
import { type LogEntry, ModHost } from "../../../runtime/bridge/mod.ts";
import { loadMap } from "../../../runtime/maps/mod.ts";
import { RoundTimeline } from "../../../runtime/replay/mod.ts";
import type { RecordingOptions } from "../../../runtime/replay/round_recorder.ts";
import { saveReplay } from "../../../runtime/replay/save.ts";

export const TALLY = "01KCXW5Q3M8T0V6R2N9B4D7FGH";

/**
 * A mod with state in its heap, the world, its storage and a coroutine. Every tenth tick it logs, stores a value and
 * plays a sound. `extra` is code that runs in each tick.
 */
export function tally({ stride = 1, extra = "" } = {}) {
  return {
    "mod.json": { settings: { start: { type: "number", default: 0 } } },
    "ping.wav": "RIFF",
    "unused.svg": "<svg/>",
    "main.ts": `import * as sdk from "@rockpool/sdk";
    const Tally = sdk.defineComponent({ id: "${TALLY}", name: "Tally", fields: { count: sdk.field.f64(0) } });
    export default sdk.defineMod((mod) => {
      let runs = mod.settings.number("start") + (mod.storage.get("constructor") ?? 0);
      mod.spawn(Tally(), sdk.Transform({ x: 480, y: 300 }), sdk.Sprite({ image: "icon.svg" }));
      mod.startCoroutine({ queries: { all: sdk.query(sdk.write(sdk.Transform), sdk.read(Tally)) }, *run({ all }) {
        for (let n = 0;; n++) { all.each((at) => at.x = 480 + n % 50 + Math.random()); yield; }
      } });
      mod.addSystem({ name: "count", queries: { all: sdk.query(sdk.write(Tally)) }, run({ all, time, commands }) {
        all.each((it) => it.count += ++runs * ${stride});
        ${extra}
        if (time.tick % 10 !== 0) return;
        console.log(time.tick);
        mod.storage.set("tick", time.tick);
        commands.trigger(sdk.Sound({ file: "ping.wav" }));
      } });
    });`,
  };
}

/** Starts a round for two people on the flat map. As on a server, logs are ignored while the timeline is muted. */
export async function startRound(folders: string[], plan: Partial<RecordingOptions> = {}, checkpointBytes?: number) {
  const logs: string[] = [];
  const round: { timeline?: RoundTimeline } = {};
  const record = (text: string) => void (round.timeline?.muted || logs.push(text));
  const mods = await ModHost.load(folders, {
    onLog: ({ text }: LogEntry) => record(text),
    onStop: ({ id }) => record(`${id} stopped`),
  });
  assert.deepEqual(mods.states().filter(({ state }) => state !== "running"), []);
  const whole = { map: loadMap("flat"), seed: 3, players: [{}, {}], rules: { countdown: 0 }, ...plan };
  return { timeline: round.timeline = new RoundTimeline(mods, whole, checkpointBytes), logs, mods };
}

/** Plays on to a tick with buttons that depend on the tick alone, and gives the hash after each, by tick. */
export function playTo(timeline: RoundTimeline, end: number) {
  const hashes: string[] = [];
  while (timeline.tick < end) {
    timeline.step([maskOf(timeline.tick % 50 < 30 ? "right" : "left"), timeline.tick % 40 < 5 ? maskOf("jump") : 0]);
    hashes[timeline.tick] = timeline.simulation.world.hash();
  }
  return hashes;
}

export function save(timeline: RoundTimeline) {
  const players = timeline.simulation.players().map((_, seat) => ({ name: `Fish ${seat}`, color: seat, species: 0 }));
  return saveReplay({ timeline, players });
}

/** The tally's entity and its count. */
export function tallyIn({ simulation: { world } }: RoundTimeline) {
  const type = world.componentById(TALLY)!;
  const [[{ count }, entity]] = world.query(read(type));
  return { entity, count };
}
