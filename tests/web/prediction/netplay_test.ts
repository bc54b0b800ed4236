import assert from "node:assert/strict";
import * as fc from "fast-check";
import { query, write } from "../../../engine/ecs/mod.ts";
import { Strike } from "../../../engine/game/combat/components.ts";
import { Agility, Controls, Steered } from "../../../engine/game/fish/components.ts";
import { Transform, Velocity } from "../../../engine/physics/components.ts";
import { type Button, maskOf } from "../../../engine/protocol/mod.ts";
import { mapWith } from "../../engine/game/playground.ts";
import { Rig } from "./rig.ts";
import { actionsOf } from "./screen.ts";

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

function assertAgreed(rig: Rig) {
  const { screen: { fish }, truth } = rig.play(2500);
  assert.deepEqual([fish.x, fish.y], [truth.x, truth.y]);
}

Deno.test("a key press moves the fish in the next picture, at any frame rate", () => {
  for (const fps of [10, 60, 144]) {
    const rig = new Rig({ fps }).settle();
    for (let i = 0; i < 16; i++) {
      const before = rig.wait(i).screen.fish;
      rig.screen.hold(i % 2 ? "left" : "right");
      const after = rig.nextPicture();
      assert.equal(Math.sign(after.x - before.x), i % 2 ? -1 : 1, `press ${i} at ${fps} fps`);
      assert.equal(after.pose, "run");
      rig.play(110);
    }
    assert.deepEqual(rig.screen.corrections, NONE);
  }
});

Deno.test("any running, jumping and sliding over 100 ms with jitter needs no correction, and sounds once", () => {
  const buttons = fc.subarray<Button>(["left", "right", "down", "jump", "slide"]);
  const script = fc.array(fc.tuple(fc.nat(350), buttons), { minLength: 16, maxLength: 16 });
  let actions = 0;
  fc.assert(
    fc.property(script, fc.constantFrom(10, 60, 144), (script, fps) => {
      const rig = new Rig({ map: COURSE, fps }).settle();
      for (const [milliseconds, held] of script) rig.play(milliseconds, ...held);
      assertAgreed(rig);
      assert.deepEqual(rig.screen.corrections, NONE);
      assert.deepEqual(actionsOf(rig.screen.effects).sort(), actionsOf(rig.effects).sort());
      actions += rig.effects.length;
    }),
    { seed: 1, numRuns: 10 },
  );
  assert.ok(actions > 30);
});

Deno.test("a run is drawn at an even pace, and stops without sliding back", () => {
  const rig = new Rig().settle().play(2000, "right").play(500);
  const steps = rig.screen.steps("x");
  assert.ok(steps.slice(3, 115).every((step) => Math.abs(step - RUN_STEP) < 0.4), `${steps}`);
  assert.ok(steps.every((step) => step >= 0));
  assert.ok(Math.abs(rig.screen.netplay.ping.value! - 110) < 15);
});

Deno.test("a tap that is shorter than a tick jumps, on the screen and on the server", () => {
  const rig = new Rig().settle().play(0, "jump").play(40);
  assert.deepEqual([actionsOf(rig.screen.effects), actionsOf(rig.effects)], [["jump"], []]);
  assertAgreed(rig);
  assert.deepEqual([actionsOf(rig.screen.effects), actionsOf(rig.effects)], [["jump", "land"], ["jump", "land"]]);
});

Deno.test("sending inputs faster does not make a fish faster", () => {
  const [calm, eager] = [new Rig().settle().play(1000, "right"), new Rig().settle()];
  for (let i = 0; i < 1000; i++) eager.play(0, "right").play(1, "right");
  assert.ok(eager.truth.x <= calm.truth.x + RUN_STEP && calm.truth.x > 500);
});

Deno.test("each fish at a screen is predicted", () => {
  const rig = new Rig({ players: [{ x: 300 }, { x: 600 }] }).settle();
  rig.screen.netplay.press(1, maskOf("left"));
  const [first, second] = rig.play(40, "right").screen.pictures.at(-1)!;
  assert.ok(first.x > 300 && second.x < 600);
  assert.deepEqual(rig.wait(500).screen.corrections, NONE);
});

Deno.test("keys that are held through the countdown start the fish on the very tick", () => {
  const rig = new Rig({ rules: { countdown: 2.004 } }).settle().play(300, "right", "jump");
  assert.equal(rig.screen.fish.x, 300);
  assert.ok(rig.wait(600).screen.fish.x > 400);
  assert.deepEqual([rig.screen.corrections, rig.screen.effects], [NONE, []]);
});

Deno.test("a push from a mod is one correction, which is spread over many pictures", () => {
  const rig = new Rig().settle();
  rig.playground.world.entity(rig.playground.fish(0)).insert(Velocity({ x: 900 }));
  assertAgreed(rig);
  const { count, largest: error } = rig.screen.corrections;
  assert.ok(count === 1 && error > 60, JSON.stringify(rig.screen.corrections));
  assert.ok(largest(rig.screen.steps("x")) < error / 3 && rig.screen.steps("x").every((step) => step >= 0));
});

Deno.test("a fish that a mod keeps pushing moves evenly", () => {
  const queries = { fish: query(write(Transform), write(Agility)) };
  const rig = new Rig({
    mod: (mod) =>
      mod.addSystem({ name: "tide", stage: "preUpdate", queries, run: ({ fish }) => fish.each((at) => at.x += 2) }),
  }).settle().wait(1000);
  assert.ok(rig.screen.steps("x").every((step) => step > 0.8 && step < 3.2), `${rig.screen.steps("x")}`);
});

Deno.test("a fish that a mod puts elsewhere is not drawn on its way", () => {
  const rig = new Rig().settle();
  rig.playground.world.entity(rig.playground.fish(0)).modify(Transform, (at) => at.x = 800);
  assert.deepEqual(rig.wait(500).screen.steps("x").filter(Boolean), [500]);
});

Deno.test("a fish that is slowed, locked or confused is foreseen again once that has been seen", () => {
  const queries = { all: query(write(Controls)) };
  const confuse = (change: (controls: { x: number; jump: boolean; jumpPressed: boolean }) => void) => (rig: Rig) =>
    rig.playground.world.addSystem({
      name: "confuse",
      stage: "preUpdate",
      queries,
      run: ({ all }) => all.each(change),
    });
  const cases: [string, (rig: Rig) => void, number][] = [
    [
      "slowed",
      ({ playground }) => playground.world.entity(playground.fish(0)).insert(Agility({ run: 90, jump: 300 })),
      1,
    ],
    ["locked", ({ playground }) => playground.world.spawn(Steered({ by: playground.fish(0) })), 0],
    ["mirrored", confuse((controls) => controls.x *= -1), -1],
    ["stunned", confuse((controls) => Object.assign(controls, { x: 0, jump: false, jumpPressed: false })), 0],
    ["driven", confuse((controls) => controls.x = 1), 1],
  ];
  for (const [name, afflict, direction] of cases) {
    const rig = new Rig({ players: [{ x: name === "driven" ? 100 : 500 }] }).settle();
    afflict(rig);
    const { count } = rig.play(300, "right", "jump").play(900).screen.corrections;
    const before = rig.screen.fish.x;
    assert.equal(Math.sign(rig.play(40, "right").screen.fish.x - before), direction, name);
    rig.play(300, "left").play(300, "right", "jump").play(300);
    assert.ok(count <= 2, name);
    assert.equal(rig.screen.corrections.count, count, name);
  }
});

Deno.test("a fish answers at once when its steering is over", () => {
  const rig = new Rig().settle();
  const thing = rig.playground.world.spawn(Steered({ by: rig.playground.fish(0) }));
  rig.play(500, "right").play(300).playground.world.entity(thing).despawn();
  assert.ok(rig.wait(200).play(40, "right").screen.fish.x > rig.truth.x);
});

Deno.test("a fish that dies in mid-run glides to its corpse, and answers at once in its next life", () => {
  const rig = new Rig({ rules: { lives: 2, respawnSeconds: 1.5 } }).settle().play(500, "right");
  rig.playground.world.trigger(Strike({ weapon: "test" }), rig.playground.fish(0));
  assert.equal(rig.wait(800).screen.fish.pose, "dead");
  assert.ok(largest(rig.screen.steps("x")) < 15 && Math.abs(rig.screen.fish.x - rig.truth.x) < 1);
  const { x } = rig.play(1200).screen.fish;
  assert.ok(rig.play(40, "left").screen.fish.x < x && rig.truth.x === x);
  assert.deepEqual(rig.screen.corrections, NONE);
});

Deno.test("a stopped match is drawn exactly as it stands, through steps and a rewind", () => {
  const rig = new Rig().settle();
  const past = rig.playground.world.snapshot();
  rig.play(200, "right", "jump").speed = 0;
  const changes = [() => {}, () => rig.step(), () => (rig.playground.world.restore(past), rig.publish())];
  for (const change of changes) {
    change();
    const { screen: { fish }, truth } = rig.wait(1200);
    assert.deepEqual([fish.x, fish.y], [truth.x, truth.y]);
  }
  rig.speed = 1;
  const { count } = rig.play(1500).screen.corrections;
  assertAgreed(rig.play(400, "left").play(300, "jump"));
  assert.equal(rig.screen.corrections.count, count);
});

Deno.test("slow motion is predicted at its own pace", () => {
  const rig = new Rig().settle();
  rig.speed = 0.25;
  const steps = rig.settle().play(1500, "right").screen.steps("x").slice(8);
  assert.ok(steps.every((step) => Math.abs(step - RUN_STEP / 4) < 0.4), `${steps}`);
  assert.deepEqual(rig.play(900, "jump").screen.corrections, NONE);
});

Deno.test("prediction carries on when the round is described again", () => {
  const rig = new Rig().settle();
  rig.screen.hear({ type: "round", round: structuredClone(rig.round) });
  assert.ok(rig.wait(100).play(40, "right").screen.fish.x > rig.truth.x);
});

Deno.test("a hidden tab comes back in step", () => {
  const rig = new Rig().settle().play(300, "right", "jump");
  rig.visible = false;
  rig.play(6000).visible = true;
  assert.equal(rig.nextPicture().x, rig.truth.x);
  assertAgreed(rig.play(400, "left").play(200, "jump"));
  assert.deepEqual(rig.screen.corrections, NONE);
});

Deno.test("when the line stalls the fish soon waits, the page says so, and no press is lost", () => {
  const rig = new Rig({ players: [{ x: 100 }] }).settle().play(100, "right");
  rig.stalledUntil = rig.now + 2000;
  const { x } = rig.screen.fish;
  rig.wait(700).play(30, "right", "jump").play(1200, "right");
  assert.ok(rig.screen.netplay.quiet.value && rig.screen.fish.x - x < 100);
  assertAgreed(rig.wait(300));
  assert.ok(!rig.screen.netplay.quiet.value);
  assert.deepEqual([actionsOf(rig.screen.effects), actionsOf(rig.effects)], [["jump", "land"], ["jump", "land"]]);
  const { count } = rig.screen.corrections;
  assert.equal(rig.play(400, "left").play(900, "jump").screen.corrections.count, count);
});

Deno.test("prediction leads by little more than the round trip, on a short line and on a long one", () => {
  for (const [least, most] of [[0, 1], [40, 60], [170, 230]]) {
    const rig = new Rig({ delay: [least, most] }).settle().settle().play(500, "right").play(900, "jump");
    assert.ok(rig.screen.netplay.status.lead < 2 * most * 0.06 + 3.5, `${rig.screen.netplay.status.lead}`);
    assert.deepEqual(rig.screen.corrections, NONE);
  }
});
