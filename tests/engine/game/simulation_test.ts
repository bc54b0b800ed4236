/** Tests the course of a round: countdown, deaths, respawns, winning, joining and leaving, and mods' rule changes. */
import assert from "node:assert/strict";
import {
  Agility,
  Collider,
  Controls,
  EndRound,
  Explosion,
  Fish,
  Hazard,
  Hit,
  PlayerKilled,
  query,
  RoundEnded,
  Rules,
  Strike,
  Transform,
  Velocity,
  write,
} from "@rockpool/sdk";
import { Simulation } from "../../../engine/game/mod.ts";
import { flatMap } from "../../../engine/map/mod.ts";
import { maskOf } from "../../../engine/protocol/buttons.ts";
import { FLOOR, mapWith, TestGame } from "./test_game.ts";

const pair = [{ x: 100 }, { x: 600 }];
const real = { lives: 3, lastFishWins: true };
const strike = (game: TestGame, seat: number) => game.world.trigger(Strike({ weapon: "test" }), game.fish(seat));

Deno.test("a round starts with a countdown in which fish cannot act, and with three lives each", () => {
  const simulation = new Simulation({ map: flatMap(), seed: 1, players: [{}, {}] });
  assert.deepEqual(simulation.round, { phase: "countdown", countdown: 2, winner: null });
  const start = simulation.frame().fish.map(({ x, y, facing, lives, shielded }) => [x, y, facing, lives, shielded]);
  assert.deepEqual(start, [[120, FLOOR, 1, 3, false], [840, FLOOR, -1, 3, false]]);
  for (let tick = 0; tick < 120; tick++) simulation.step([maskOf("right")]);
  assert.deepEqual([simulation.round.phase, simulation.players()[0].x], ["playing", 120]);
  simulation.step([maskOf("right")]);
  assert.ok(simulation.players()[0].x > 120);
  assert.throws(() => new Simulation({ map: flatMap(), seed: 1, players: Array(9).fill({}) }), /the limit is 8/);
});

Deno.test("the hurt box is 20×64 standing, 20×32 crouched and 40×32 sliding", () => {
  const game = new TestGame({ players: pair });
  const box = () => (({ width, height }) => [width, height])(game.world.get(game.fish(0), Collider)!);
  const boxes = ([[], ["down"], ["slide"]] as const).map((buttons) => game.play(1, [...buttons]) && box());
  assert.deepEqual(boxes, [[20, 64], [20, 32], [40, 32]]);
});

Deno.test("a death knocks the fish back at (300, -150), and it comes back shielded, far from the others", () => {
  const game = new TestGame({ players: pair, rules: real });
  game.world.spawn(Transform({ x: 610, y: FLOOR }), Collider.circle(10), Hazard({ endsOnKill: true }));
  const { x, y } = game.play(1).world.get(game.fish(1), Velocity)!;
  assert.deepEqual([x, y, game.simulation.frame().fish[1].pose], [-300, -150, "dead"]);
  const back = game.play(92).simulation.frame().fish[1];
  assert.deepEqual([back.x, back.lives, back.shielded, back.pose], [840, 2, true, "idle"]);
  game.world.spawn(Transform({ x: 840, y: FLOOR }), Collider.circle(10), Hazard({ endsOnKill: true }));
  assert.deepEqual([game.play(80).kills.length, game.play(20).kills.length], [1, 2]);
});

Deno.test("a fish does not come back beside a hazard", () => {
  const game = new TestGame({ players: pair, rules: real });
  game.world.spawn(Transform({ x: 800, y: FLOOR }), Collider.circle(10), Hazard());
  strike(game, 1);
  assert.equal(game.play(95).players[1].x, 600);
});

Deno.test("falling off the map kills, and the dead stay dead unless deaths are free", () => {
  const map = mapWith([], [3, 14, "."]);
  const start = (endless: boolean) =>
    new TestGame({ map, players: [{ x: 112 }, { x: 300 }], rules: { endless } }).play(200);
  assert.deepEqual(start(false).kills, [[0, null, "fall"]]);
  assert.deepEqual([start(false).players[0].alive, start(true).players[0].alive], [false, true]);
});

Deno.test("the last fish with lives wins, and nothing can kill it afterwards", () => {
  const game = new TestGame({ players: pair, rules: real });
  for (let life = 0; life < 3; life++) {
    assert.equal(game.simulation.round.phase, "playing");
    strike(game, 0);
    game.play(200);
  }
  strike(game, 1);
  assert.deepEqual([game.simulation.round, game.players[1].alive], [{ phase: "over", countdown: 0, winner: 1 }, true]);
});

Deno.test("the last fish dying together is a draw, and a lone fish plays until it is out", () => {
  for (const players of [pair, pair.slice(1)]) {
    const game = new TestGame({ players, rules: { lastFishWins: true } }).play(10);
    assert.equal(game.simulation.round.phase, "playing");
    game.world.spawn(Transform({ x: 300, y: FLOOR }), Explosion({ radius: 500 }));
    assert.deepEqual(game.play(1).simulation.round, { phase: "over", countdown: 0, winner: null });
  }
});

Deno.test("a latecomer gets no more lives than the best fish, and a leaver forfeits", () => {
  const game = new TestGame({ players: pair, rules: real });
  strike(game, 0);
  strike(game, 1);
  assert.equal(game.simulation.addPlayer(), 2);
  const { lives, shielded } = game.play(1).simulation.frame().fish[2];
  assert.deepEqual([lives, shielded], [2, true]);
  game.simulation.removePlayer(0);
  game.simulation.removePlayer(2);
  assert.deepEqual(game.play(200).simulation.frame().fish.map(({ pose }) => pose), ["gone", "idle", "gone"]);
  assert.deepEqual([game.simulation.round.winner, game.kills.length], [1, 2]);
});

Deno.test("any observer can veto a hit, however late it was added", () => {
  const game = new TestGame({ players: pair });
  game.world.entity(game.fish(0)).observe(Hit, ({ event }) => void (event.cancelled = true));
  game.world.spawn(Transform({ x: 300, y: FLOOR }), Collider.circle(500), Hazard({ weapon: "fog" }));
  assert.deepEqual(game.play(10).kills, [[1, null, "fog"]]);
});

Deno.test("a mod can set the lives and replace the win condition", () => {
  const ends: unknown[] = [];
  const game = new TestGame({ players: [...pair, { x: 800 }], rules: real }, {
    firstBlood(mod) {
      mod.addSystem({
        name: "rules",
        stage: "startup",
        resources: { rules: write(Rules) },
        run: ({ rules }) => void Object.assign(rules, { lives: 9, lastFishWins: false }),
      });
      mod.addObserver(PlayerKilled, ({ event, commands }) => {
        commands.trigger(EndRound({ winner: event.killer }));
        commands.trigger(EndRound());
      });
      mod.addObserver(RoundEnded, ({ event }) => void ends.push(event.winner));
    },
  });
  game.world.trigger(Strike({ by: game.fish(2) }), game.fish(0));
  assert.deepEqual(game.play(1).simulation.frame().fish.map(({ lives }) => lives), [8, 9, 9]);
  assert.deepEqual([game.simulation.round.winner, ends], [2, [game.fish(2)]]);
});

Deno.test("a mod can push a fish, speed it up and swap its controls", () => {
  const game = new TestGame({ players: pair }, {
    dizzy: (mod) =>
      mod.addSystem({
        name: "swap",
        stage: "preUpdate",
        queries: { fish: query(write(Controls), write(Agility), write(Fish)) },
        run: ({ fish }) => fish.each((controls, agility) => [controls.x, agility.run] = [-controls.x, 600]),
      }),
  });
  game.world.entity(game.fish(1)).insert(Velocity({ x: 600, y: -1100 }));
  const [swapped, pushed] = game.play(30, ["left"]).players;
  assert.equal(swapped.x, 400);
  assert.ok(pushed.x > 680 && pushed.y < 100, JSON.stringify(pushed));
});

Deno.test("the map service answers queries, and rejects invalid coordinates", () => {
  const { world } = new TestGame({});
  const answers = world.run((
    { map },
  ) => [map.height, map.spawns.length, map.cellAt(5, 460), map.groundBelow(5, 0), map.groundBelow(-5, 0)]);
  assert.deepEqual(answers, [480, 4, "solid", 448, null]);
  assert.throws(() => world.run(({ map }) => map.cellAt(NaN, 0)), /map.cellAt: pass two finite numbers/);
});
