/** Tests a fish's running, jumping, floating and sliding, without a world. */
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { type FishState, poseOf, restingFish, stepFish } from "../../../engine/game/fish/movement.ts";
import { flatMap, Terrain } from "../../../engine/map/mod.ts";
import { type Button, maskOf } from "../../../engine/protocol/buttons.ts";

const flat = flatMap().terrain;
const grid = (...rows: string[]) => new Terrain({ tileWidth: 32, tileHeight: 32, rows });
const near = (actual: number, expected: number, within = 1e-6) =>
  assert.ok(Math.abs(actual - expected) <= within, `${actual} is not within ${within} of ${expected}`);

function play(fish: FishState, terrain: Terrain, ticks: number, ...buttons: Button[]) {
  return Array.from({ length: ticks }, () => ({ action: stepFish(fish, maskOf(...buttons), terrain), ...fish }));
}

Deno.test("a fish falls at 1800 and comes to rest on the floor", () => {
  const fish = restingFish(100, 100, flat);
  play(fish, flat, 30);
  near(fish.vy, 900);
  near(fish.y, 325);
  assert.equal(poseOf(fish), "fall");
  assert.deepEqual(play(fish, flat, 30).flatMap((step) => step.action ?? []), ["land"]);
  assert.deepEqual([fish.y, fish.vy, poseOf(fish)], [421, 0, "idle"]);
});

Deno.test("a fish runs at 250, starting and stopping at once", () => {
  const fish = restingFish(500, 421, flat);
  play(fish, flat, 60, "left");
  near(fish.x, 250);
  assert.deepEqual([fish.facing, poseOf(fish)], [-1, "run"]);
  play(fish, flat, 5);
  play(fish, flat, 5, "left", "right");
  near(fish.x, 250);
});

Deno.test("a tap and a hold both jump at 700, once", () => {
  for (const held of [1, 100]) {
    const fish = restingFish(100, 421, flat);
    const path = [...play(fish, flat, held, "jump"), ...play(fish, flat, 100 - held)];
    near(421 - Math.min(...path.map((step) => step.y)), 700 ** 2 / 3600, 0.1);
    assert.deepEqual(path.flatMap((step) => step.action ?? []), ["jump", "land"]);
  }
});

Deno.test("a jump still works for 0.15 s after a ledge", () => {
  const ledge = grid("....", "....", "#...");
  const jumpsOnAirTick = (tick: number) => {
    const fish = restingFish(16, 37, ledge);
    while (fish.grounded) play(fish, ledge, 1, "right");
    play(fish, ledge, tick - 1);
    return play(fish, ledge, 1, "jump")[0].action === "jump";
  };
  assert.deepEqual([1, 9, 10].map(jumpsOnAirTick), [true, true, false]);
});

Deno.test("a jump pressed just before landing happens on landing", () => {
  const fish = restingFish(100, 415, flat);
  fish.vy = 200;
  assert.ok([...play(fish, flat, 1, "jump"), ...play(fish, flat, 4)].some((step) => step.action === "jump"));
});

Deno.test("a second jump floats at 100 while held, once until landing", () => {
  const fish = restingFish(100, 0, flat);
  play(fish, flat, 15);
  const from = fish.y;
  play(fish, flat, 60, "jump");
  near(fish.y - from, 100);
  assert.equal(poseOf(fish), "float");
  play(fish, flat, 1);
  play(fish, flat, 5, "jump");
  assert.equal(poseOf(fish), "fall");
  play(fish, flat, 60);
  play(fish, flat, 1, "jump");
  play(fish, flat, 5);
  play(fish, flat, 40, "jump");
  assert.deepEqual([fish.vy, poseOf(fish)], [100, "float"]);
});

Deno.test("a crouching fish turns but does not move", () => {
  const fish = restingFish(100, 421, flat);
  play(fish, flat, 10, "down", "left");
  assert.deepEqual([fish.x, fish.facing, poseOf(fish)], [100, -1, "crouch"]);
});

Deno.test("a slide goes at 800 for 0.1 s, standing or crouched, and cannot be chained or done in the air", () => {
  for (const stance of [[], ["down"]] as Button[][]) {
    const fish = restingFish(100, 421, flat);
    play(fish, flat, 6, "slide", ...stance);
    assert.equal(poseOf(fish), "slide");
    play(fish, flat, 1);
    play(fish, flat, 60, "slide");
    near(fish.x, 180);
  }
  assert.equal(play(restingFish(100, 100, flat), flat, 3, "slide")[2].x, 100);
});

Deno.test("a fish jumps up through a platform, and down and jump drops through it", () => {
  const terrain = grid("...", "...", "...", "===", "...", "...", "###");
  const fish = restingFish(48, 165, terrain);
  play(fish, terrain, 60, "jump");
  play(fish, terrain, 10, "down");
  assert.equal(fish.y, 69);
  play(fish, terrain, 60, "down", "jump");
  assert.equal(fish.y, 165);
});

Deno.test("a ceiling stops a jump, unless the fish only clips its corner", () => {
  const terrain = grid("....", "....", "##..", "....", "....", "....", "####");
  const peak = (x: number) => Math.min(...play(restingFish(x, 165, terrain), terrain, 40, "jump").map((s) => s.y));
  assert.equal(peak(48), 123);
  assert.ok(peak(74) < 40);
});

Deno.test("a push starts at the speed that was set, whatever is held, and dies away", () => {
  for (const buttons of [[], ["right"], ["down"]] as Button[][]) {
    const fish = restingFish(500, 421, flat);
    play(fish, flat, 1, ...buttons);
    const from = fish.x;
    fish.vx = -700;
    near(play(fish, flat, 1, ...buttons)[0].x - from, -700 / 60);
    play(fish, flat, 60);
    assert.equal(fish.vx, 0);
    assert.ok(from - fish.x > 70 && from - fish.x < 120, `moved ${from - fish.x}`);
  }
});

Deno.test("pressing jump does not cut a launch short", () => {
  const fish = restingFish(100, 421, flat);
  play(fish, flat, 1);
  fish.vy = -1100;
  near(421 - Math.min(...play(fish, flat, 60, "jump").map((step) => step.y)), 1100 ** 2 / 3600, 0.2);
});

Deno.test("no buttons or pushes put a fish inside a wall or out of a closed room", () => {
  const room = grid("########", "#......#", "#......#", "#.#..==#", "#......#", "#......#", "#...#..#", "########");
  const speed = fc.oneof(fc.integer({ min: -2000, max: 2000 }), fc.constantFrom(1e308, -1e308));
  const move = fc.record({
    buttons: fc.nat(127),
    ticks: fc.nat(20),
    push: fc.option(fc.tuple(speed, speed), { freq: 2 }),
  });
  const staysFree = fc.property(fc.array(move, { maxLength: 40, size: "max" }), (moves) => {
    const fish = restingFish(64, 197, room);
    for (const { buttons, ticks, push } of moves) {
      if (push) [fish.vx, fish.vy] = push;
      for (let tick = 0; tick < ticks; tick++) {
        stepFish(fish, buttons, room);
        assert.ok(!room.overlapsSolid(fish.x, fish.y, 29.99, 53.99));
        assert.ok(fish.x > 32 && fish.x < 224 && fish.y > 32 && fish.y < 224);
      }
    }
  });
  fc.assert(staysFree, { seed: 1, numRuns: 200 });
});
