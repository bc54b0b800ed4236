/** Tests client-side prediction against a simulated server and network. */
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { query, write } from "../../../engine/ecs/mod.ts";
import { Strike } from "../../../engine/game/combat/components.ts";
import { Agility, Controls, Steered } from "../../../engine/game/fish/components.ts";
import { Transform, Velocity } from "../../../engine/physics/components.ts";
import { type Button, maskOf } from "../../../engine/protocol/mod.ts";
import { mapWith } from "../../engine/game/test_game.ts";
import { SimulatedSession } from "./simulated_session.ts";
import { actionsOf } from "./headless_client.ts";

const RUN_STEP = 250 / 60;
const NONE = { count: 0, largest: 0 };

/** Walls at both ends, and steps, a ceiling and platforms between them. */
const COURSE = mapWith(
  [],
  ...Array.from({ length: 14 }, (_, row): [number, number, string][] => [[4, row, "#"], [16, row, "#"]]).flat(),
  ...[[7, 13, "#"], [12, 13, "#"], [12, 12, "#"], [8, 9, "#"], [9, 11, "="], [10, 11, "="]] as [
    number,
    number,
    string,
  ][],
);

const largest = (steps: number[]) => Math.max(...steps.map(Math.abs));

function assertConverges(session: SimulatedSession) {
  const { client: { fish }, serverFish: serverFish } = session.play(2500);
  assert.deepEqual([fish.x, fish.y], [serverFish.x, serverFish.y]);
}

Deno.test("a key press moves the fish in the next render, at any frame rate", () => {
  for (const fps of [10, 60, 144]) {
    const session = new SimulatedSession({ fps }).settle();
    for (let i = 0; i < 16; i++) {
      const before = session.wait(i).client.fish;
      session.client.hold(i % 2 ? "left" : "right");
      const after = session.nextRender();
      assert.equal(Math.sign(after.x - before.x), i % 2 ? -1 : 1, `press ${i} at ${fps} fps`);
      assert.equal(after.pose, "run");
      session.play(110);
    }
    assert.deepEqual(session.client.corrections, NONE);
  }
});

Deno.test("any running, jumping and sliding over 100 ms with jitter needs no correction, and sounds once", () => {
  const buttons = fc.subarray<Button>(["left", "right", "down", "jump", "slide"]);
  const script = fc.array(fc.tuple(fc.nat(350), buttons), { minLength: 16, maxLength: 16 });
  let actions = 0;
  fc.assert(
    fc.property(script, fc.constantFrom(10, 60, 144), (script, fps) => {
      const session = new SimulatedSession({ map: COURSE, fps }).settle();
      for (const [milliseconds, held] of script) session.play(milliseconds, ...held);
      assertConverges(session);
      assert.deepEqual(session.client.corrections, NONE);
      assert.deepEqual(actionsOf(session.client.effects).sort(), actionsOf(session.effects).sort());
      actions += session.effects.length;
    }),
    { seed: 1, numRuns: 10 },
  );
  assert.ok(actions > 30);
});

Deno.test("a run is drawn at an even pace, and stops without sliding back", () => {
  const session = new SimulatedSession().settle().play(2000, "right").play(500);
  const steps = session.client.steps("x");
  assert.ok(steps.slice(3, 115).every((step) => Math.abs(step - RUN_STEP) < 0.4), `${steps}`);
  assert.ok(steps.every((step) => step >= 0));
  assert.ok(Math.abs(session.client.netplay.ping.value! - 110) < 15);
});

Deno.test("a tap that is shorter than a tick jumps, on the screen and on the server", () => {
  const session = new SimulatedSession().settle().play(0, "jump").play(40);
  assert.deepEqual([actionsOf(session.client.effects), actionsOf(session.effects)], [["jump"], []]);
  assertConverges(session);
  assert.deepEqual([actionsOf(session.client.effects), actionsOf(session.effects)], [["jump", "land"], [
    "jump",
    "land",
  ]]);
});

Deno.test("sending inputs faster does not make a fish faster", () => {
  const [normal, flooding] = [new SimulatedSession().settle().play(1000, "right"), new SimulatedSession().settle()];
  for (let i = 0; i < 1000; i++) flooding.play(0, "right").play(1, "right");
  assert.ok(flooding.serverFish.x <= normal.serverFish.x + RUN_STEP && normal.serverFish.x > 500);
});

Deno.test("each local fish is predicted", () => {
  const session = new SimulatedSession({ players: [{ x: 300 }, { x: 600 }] }).settle();
  session.client.netplay.press(1, maskOf("left"));
  const [first, second] = session.play(40, "right").client.renders.at(-1)!;
  assert.ok(first.x > 300 && second.x < 600);
  assert.deepEqual(session.wait(500).client.corrections, NONE);
});

Deno.test("keys that are held through the countdown start the fish on the very tick", () => {
  const session = new SimulatedSession({ rules: { countdown: 2.004 } }).settle().play(300, "right", "jump");
  assert.equal(session.client.fish.x, 300);
  assert.ok(session.wait(600).client.fish.x > 400);
  assert.deepEqual([session.client.corrections, session.client.effects], [NONE, []]);
});

Deno.test("a push from a mod is one correction, which is spread over many renders", () => {
  const session = new SimulatedSession().settle();
  session.game.world.entity(session.game.fish(0)).insert(Velocity({ x: 900 }));
  assertConverges(session);
  const { count, largest: error } = session.client.corrections;
  assert.ok(count === 1 && error > 60, JSON.stringify(session.client.corrections));
  assert.ok(largest(session.client.steps("x")) < error / 3 && session.client.steps("x").every((step) => step >= 0));
});

Deno.test("a fish that a mod keeps pushing moves evenly", () => {
  const queries = { fish: query(write(Transform), write(Agility)) };
  const session = new SimulatedSession({
    mod: (mod) =>
      mod.addSystem({ name: "tide", stage: "preUpdate", queries, run: ({ fish }) => fish.each((at) => at.x += 2) }),
  }).settle().wait(1000);
  assert.ok(session.client.steps("x").every((step) => step > 0.8 && step < 3.2), `${session.client.steps("x")}`);
});

Deno.test("a fish that a mod teleports is not drawn in between", () => {
  const session = new SimulatedSession().settle();
  session.game.world.entity(session.game.fish(0)).modify(Transform, (at) => at.x = 800);
  assert.deepEqual(session.wait(500).client.steps("x").filter(Boolean), [500]);
});

Deno.test("a fish that is slowed, locked or confused is predicted again once the server reports that", () => {
  const queries = { all: query(write(Controls)) };
  const confuse =
    (change: (controls: { x: number; jump: boolean; jumpPressed: boolean }) => void) => (session: SimulatedSession) =>
      session.game.world.addSystem({
        name: "confuse",
        stage: "preUpdate",
        queries,
        run: ({ all }) => all.each(change),
      });
  const cases: [string, (session: SimulatedSession) => void, number][] = [
    [
      "slowed",
      ({ game }) => game.world.entity(game.fish(0)).insert(Agility({ run: 90, jump: 300 })),
      1,
    ],
    ["locked", ({ game }) => game.world.spawn(Steered({ by: game.fish(0) })), 0],
    ["mirrored", confuse((controls) => controls.x *= -1), -1],
    ["stunned", confuse((controls) => Object.assign(controls, { x: 0, jump: false, jumpPressed: false })), 0],
    ["driven", confuse((controls) => controls.x = 1), 1],
  ];
  for (const [name, applyEffect, direction] of cases) {
    const session = new SimulatedSession({ players: [{ x: name === "driven" ? 100 : 500 }] }).settle();
    applyEffect(session);
    const { count } = session.play(300, "right", "jump").play(900).client.corrections;
    const before = session.client.fish.x;
    assert.equal(Math.sign(session.play(40, "right").client.fish.x - before), direction, name);
    session.play(300, "left").play(300, "right", "jump").play(300);
    assert.ok(count <= 2, name);
    assert.equal(session.client.corrections.count, count, name);
  }
});

Deno.test("a fish responds at once when it stops steering something", () => {
  const session = new SimulatedSession().settle();
  const thing = session.game.world.spawn(Steered({ by: session.game.fish(0) }));
  session.play(500, "right").play(300).game.world.entity(thing).despawn();
  assert.ok(session.wait(200).play(40, "right").client.fish.x > session.serverFish.x);
});

Deno.test("a fish that dies in mid-run glides to its corpse, and responds at once in its next life", () => {
  const session = new SimulatedSession({ rules: { lives: 2, respawnSeconds: 1.5 } }).settle().play(500, "right");
  session.game.world.trigger(Strike({ weapon: "test" }), session.game.fish(0));
  assert.equal(session.wait(800).client.fish.pose, "dead");
  assert.ok(largest(session.client.steps("x")) < 15 && Math.abs(session.client.fish.x - session.serverFish.x) < 1);
  const { x } = session.play(1200).client.fish;
  assert.ok(session.play(40, "left").client.fish.x < x && session.serverFish.x === x);
  assert.deepEqual(session.client.corrections, NONE);
});

Deno.test("a paused match is drawn exactly as the server has it, through steps and a rewind", () => {
  const session = new SimulatedSession().settle();
  const past = session.game.world.snapshot();
  session.play(200, "right", "jump").speed = 0;
  const changes = [() => {}, () => session.step(), () => (session.game.world.restore(past), session.publish())];
  for (const change of changes) {
    change();
    const { client: { fish }, serverFish: serverFish } = session.wait(1200);
    assert.deepEqual([fish.x, fish.y], [serverFish.x, serverFish.y]);
  }
  session.speed = 1;
  const { count } = session.play(1500).client.corrections;
  assertConverges(session.play(400, "left").play(300, "jump"));
  assert.equal(session.client.corrections.count, count);
});

Deno.test("slow motion is predicted at its own pace", () => {
  const session = new SimulatedSession().settle();
  session.speed = 0.25;
  const steps = session.settle().play(1500, "right").client.steps("x").slice(8);
  assert.ok(steps.every((step) => Math.abs(step - RUN_STEP / 4) < 0.4), `${steps}`);
  assert.deepEqual(session.play(900, "jump").client.corrections, NONE);
});

Deno.test("prediction carries on when the server sends the round's set-up again", () => {
  const session = new SimulatedSession().settle();
  session.client.receive({ type: "round", round: structuredClone(session.round) });
  assert.ok(session.wait(100).play(40, "right").client.fish.x > session.serverFish.x);
});

Deno.test("a hidden tab is in sync when it is shown again", () => {
  const session = new SimulatedSession().settle().play(300, "right", "jump");
  session.visible = false;
  session.play(6000).visible = true;
  assert.equal(session.nextRender().x, session.serverFish.x);
  assertConverges(session.play(400, "left").play(200, "jump"));
  assert.deepEqual(session.client.corrections, NONE);
});

Deno.test("when the network stalls the fish soon stops, the page says so, and no press is lost", () => {
  const session = new SimulatedSession({ players: [{ x: 100 }] }).settle().play(100, "right");
  session.stalledUntil = session.now + 2000;
  const { x } = session.client.fish;
  session.wait(700).play(30, "right", "jump").play(1200, "right");
  assert.ok(session.client.netplay.unresponsive.value && session.client.fish.x - x < 100);
  assertConverges(session.wait(300));
  assert.ok(!session.client.netplay.unresponsive.value);
  assert.deepEqual([actionsOf(session.client.effects), actionsOf(session.effects)], [["jump", "land"], [
    "jump",
    "land",
  ]]);
  const { count } = session.client.corrections;
  assert.equal(session.play(400, "left").play(900, "jump").client.corrections.count, count);
});

Deno.test("prediction leads by little more than the round trip, with low latency and with high", () => {
  for (const [min, max] of [[0, 1], [40, 60], [170, 230]]) {
    const session = new SimulatedSession({ delay: [min, max] }).settle().settle().play(500, "right").play(900, "jump");
    assert.ok(session.client.netplay.status.lead < 2 * max * 0.06 + 3.5, `${session.client.netplay.status.lead}`);
    assert.deepEqual(session.client.corrections, NONE);
  }
});
