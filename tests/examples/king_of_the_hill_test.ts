import assert from "node:assert/strict";
import { fileURLToPath } from "node:url";
import { BotGoal, read, Strike, Transform } from "@rockpool/sdk";
import { rosterOf } from "../../engine/game/fish/roster.ts";
import type { Match } from "../../engine/game/mod.ts";
import { flatMap } from "../../engine/map/mod.ts";
import { ModHost } from "../../runtime/bridge/mod.ts";
import { testScenario } from "../../runtime/headless/mod.ts";
import { loadMap } from "../../runtime/maps/mod.ts";
import { press, wordsOf } from "../support/widgets.ts";

const FOLDER = fileURLToPath(new URL("../../examples/king-of-the-hill", import.meta.url));
const logs: unknown[] = [];
const mods = await ModHost.load([FOLDER], { onLog: (line) => logs.push(line) });

function start(settings = {}) {
  const setup = { map: flatMap(), seed: 1, players: [{ x: 20 }, { x: 20 }], rules: { countdown: 0 } };
  return mods.startMatch(setup, { settings: { "king-of-the-hill": settings } });
}

function hillOf(match: Match) {
  return match.world.query(read(Transform), read(BotGoal))[0][0];
}

function play(match: Match, seconds: number) {
  for (let tick = 0; tick < seconds * 60; tick++) match.step();
  assert.deepEqual([logs, match.warnings], [[], []]);
}

function climb(match: Match, seat: number) {
  match.world.entity(rosterOf(match.world)[seat]).insert(Transform(hillOf(match)));
}

Deno.test("a fish scores while it is alone on the hill, and wins at the goal", () => {
  const match = start({ goal: 5 });
  climb(match, 1);
  play(match, 4);
  assert.deepEqual(wordsOf(match, 0), ["King of the hill", "116", "is king!", "0 / 5", "2 / 5", "Move the hill"]);
  climb(match, 0);
  play(match, 4);
  assert.deepEqual(wordsOf(match, 0).slice(2, 5), ["Contested!", "0 / 5", "2 / 5"]);
  const [first, second] = rosterOf(match.world);
  match.world.trigger(Strike({ by: second }), first);
  play(match, 1.4);
  assert.deepEqual([match.round.phase, match.frame().fish[0].lives], ["playing", 3]);
  play(match, 0.2);
  assert.deepEqual([match.round.phase, match.round.winner], ["over", 1]);
});

Deno.test("the hill moves by itself, and once for each player who asks, latecomers too", () => {
  const match = start();
  const places = [hillOf(match).x];
  play(match, 14.1);
  places.push(hillOf(match).x);
  const late = match.addPlayer();
  play(match, 0.1);
  press(match, late, "Move the hill");
  places.push(hillOf(match).x);
  assert.match(wordsOf(match)[2], /^Hill: bottom (left|centre|right)$/);
  assert.ok(places[0] !== places[1] && places[1] !== places[2]);
  assert.deepEqual([0, 1, late].map((seat) => wordsOf(match, seat).includes("Move the hill")), [true, true, false]);
  assert.equal(wordsOf(match).filter((words) => words === "0 / 20").length, 3);
});

Deno.test("at the time limit the leader wins, and a tie is a draw", () => {
  const winners = [true, false].map((climbs) => {
    const match = start({ limit: 10 });
    if (climbs) climb(match, 0);
    play(match, 10.1);
    assert.equal(match.round.phase, "over");
    return match.round.winner;
  });
  assert.deepEqual(winners, [0, null]);
});

Deno.test("bots find the hill, and one of them reaches the goal", () => {
  const setup = { map: loadMap("coral-court").map, seed: 1, players: Array(2).fill({ bot: "normal" }) };
  const match = mods.startMatch(setup, { settings: { "king-of-the-hill": { goal: 2, limit: 60 } } });
  while (match.round.phase !== "over") play(match, 1);
  assert.ok(match.round.winner !== null && wordsOf(match).includes("2 / 2"));
});

Deno.test("the hill's scenario passes", async () => {
  await testScenario(`${FOLDER}/scenario.json`);
});
