import assert from "node:assert/strict";
import { Agility, Strike } from "@rockpool/sdk";
import { rosterOf } from "../../engine/game/fish/roster.ts";
import { flatMap } from "../../engine/map/mod.ts";
import { ModHost } from "../../runtime/bridge/mod.ts";
import { withMods } from "../support/mods.ts";
import { press, widgetsOf, widgetTexts } from "../support/widgets.ts";

const page = await Deno.readTextFile(new URL("../../docs/widgets.md", import.meta.url));
const [meters, steppers, ...untested] = [...page.matchAll(/```ts\r?\n(.*?)```/gs)].map(([, source]) => source);
const SETUP = { map: flatMap(), seed: 1, players: [{}, {}], rules: { countdown: 0 } };

Deno.test("each meter in docs/widgets.md follows its own fish", () =>
  withMods({ meters }, async (folders) => {
    assert.deepEqual(untested, []);
    const match = (await ModHost.load(folders)).startMatch(SETUP);
    const [first, second] = rosterOf(match.world);
    match.world.trigger(Strike({ by: second }), first);
    match.step();
    const bars = widgetsOf(match).filter((widget) => widget.kind === "bar");
    assert.deepEqual(bars.map(({ player, fill }) => [player, fill]), [[0, 0], [1, 0.2]]);
    assert.deepEqual([widgetTexts(match), match.warnings], [["Kills"], []]);
  }));

Deno.test("each stepper in docs/widgets.md counts for itself, also after a restore", () =>
  withMods({ steppers }, async (folders) => {
    const logs: string[] = [];
    const match = (await ModHost.load(folders, { onLog: ({ text }) => logs.push(text) })).startMatch(SETUP);
    press(match, 1, "More run");
    const snapshot = match.world.snapshot();
    for (let presses = 0; presses < 5; presses++) press(match, 1, "More run");
    press(match, 0, "More jump");
    assert.deepEqual(widgetTexts(match, 0), ["run 0", "More run", "jump 1", "More jump"]);
    assert.deepEqual(widgetTexts(match, 1), ["run 3", "More run", "jump 0", "More jump"]);
    const agility = rosterOf(match.world).map((fish) => match.world.get(fish, Agility)!);
    assert.deepEqual(agility.map(({ run, jump }) => [run, jump]), [[250, 720], [370, 700]]);
    assert.deepEqual(logs, [1, 1, 1, 0].map((seat) => `seat ${seat} has trained`));

    match.world.restore(snapshot);
    press(match, 1, "More run");
    assert.deepEqual([widgetTexts(match, 1)[0], match.warnings], ["run 2", []]);
  }));
