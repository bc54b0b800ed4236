/** Tests the King of the hill example mod. */
import assert from "node:assert/strict";
import { fileURLToPath } from "node:url";
import { BotGoal, read, Strike, Transform } from "@rockpool/sdk";
import { rosterOf } from "../../engine/game/fish/roster.ts";
import type { Simulation } from "../../engine/game/mod.ts";
import { flatMap } from "../../engine/map/mod.ts";
import { ModHost } from "../../runtime/bridge/mod.ts";
import { testScenario } from "../../runtime/headless/mod.ts";
import { loadMap } from "../../runtime/maps/mod.ts";
import { press, widgetTexts } from "../support/widgets.ts";

const FOLDER = fileURLToPath(new URL("../../examples/king-of-the-hill", import.meta.url));
const logs: unknown[] = [];
const mods = await ModHost.load([FOLDER], { onLog: (line) => logs.push(line) });

function start(settings = {}) {
  const setup = { map: flatMap(), seed: 1, players: [{ x: 20 }, { x: 20 }], rules: { countdown: 0 } };
  return mods.startMatch(setup, { settings: { "king-of-the-hill": settings } });
}

function hillOf(simulation: Simulation) {
  return simulation.world.query(read(Transform), read(BotGoal))[0][0];
}

function play(simulation: Simulation, seconds: number) {
  for (let tick = 0; tick < seconds * 60; tick++) simulation.step();
  assert.deepEqual([logs, simulation.warnings], [[], []]);
}

function climb(simulation: Simulation, seat: number) {
  simulation.world.entity(rosterOf(simulation.world)[seat]).insert(Transform(hillOf(simulation)));
}

Deno.test("a fish scores while it is alone on the hill, and wins at the goal", () => {
  const simulation = start({ goal: 5 });
  climb(simulation, 1);
  play(simulation, 4);
  assert.deepEqual(widgetTexts(simulation, 0), [
    "King of the hill",
    "116",
    "is king!",
    "0 / 5",
    "2 / 5",
    "Move the hill",
  ]);
  climb(simulation, 0);
  play(simulation, 4);
  assert.deepEqual(widgetTexts(simulation, 0).slice(2, 5), ["Contested!", "0 / 5", "2 / 5"]);
  const [first, second] = rosterOf(simulation.world);
  simulation.world.trigger(Strike({ by: second }), first);
  play(simulation, 1.4);
  assert.deepEqual([simulation.round.phase, simulation.frame().fish[0].lives], ["playing", 3]);
  play(simulation, 0.2);
  assert.deepEqual([simulation.round.phase, simulation.round.winner], ["over", 1]);
});

Deno.test("the hill moves by itself, and once for each player who asks, latecomers too", () => {
  const simulation = start();
  const places = [hillOf(simulation).x];
  play(simulation, 14.1);
  places.push(hillOf(simulation).x);
  const late = simulation.addPlayer();
  play(simulation, 0.1);
  press(simulation, late, "Move the hill");
  places.push(hillOf(simulation).x);
  assert.match(widgetTexts(simulation)[2], /^Hill: bottom (left|centre|right)$/);
  assert.ok(places[0] !== places[1] && places[1] !== places[2]);
  assert.deepEqual([0, 1, late].map((seat) => widgetTexts(simulation, seat).includes("Move the hill")), [
    true,
    true,
    false,
  ]);
  assert.equal(widgetTexts(simulation).filter((words) => words === "0 / 20").length, 3);
});

Deno.test("at the time limit the leader wins, and a tie is a draw", () => {
  const winners = [true, false].map((climbs) => {
    const simulation = start({ limit: 10 });
    if (climbs) climb(simulation, 0);
    play(simulation, 10.1);
    assert.equal(simulation.round.phase, "over");
    return simulation.round.winner;
  });
  assert.deepEqual(winners, [0, null]);
});

Deno.test("bots find the hill, and one of them reaches the goal", () => {
  const setup = { map: loadMap("coral-court").map, seed: 1, players: Array(2).fill({ bot: "normal" }) };
  const simulation = mods.startMatch(setup, { settings: { "king-of-the-hill": { goal: 2, limit: 60 } } });
  while (simulation.round.phase !== "over") play(simulation, 1);
  assert.ok(simulation.round.winner !== null && widgetTexts(simulation).includes("2 / 2"));
});

Deno.test("the hill's scenario passes", async () => {
  await testScenario(`${FOLDER}/scenario.json`);
});
