import assert from "node:assert/strict";
import { type Scenario, testScenario } from "../../runtime/headless/mod.ts";
import { assertWellTyped, blocksOf } from "../support/doc_examples.ts";
import { withMods } from "../support/mods.ts";

const fire = (tick = 0) => ({ tick, player: 0, hold: ["fire" as const] });
const standing = (weapon: string, ...xs: number[]) =>
  xs.map((x, seat) => ({ x, y: 421, holding: seat === 0 ? `recipe/${weapon}` : undefined }));

/** What each recipe must do, by its heading. */
const CLAIMS: Record<string, Partial<Scenario>[]> = {
  Homing: [{
    // The dart starts away from its prey, and must turn round.
    players: standing("dart", 500, 250),
    inputs: [fire()],
    expect: { kills: [{ player: 1, by: 0, weapon: "recipe/dart" }] },
  }],
  Sweeping: [{
    players: standing("ram", 500, 100, 300, 900),
    inputs: [fire(), { tick: 0, player: 2, hold: ["down"], ticks: 400 }],
    expect: { kills: [{ player: 1, weapon: "recipe/ram", tick: { min: 60 } }, { player: 3 }], survivors: [0, 2] },
  }],
  Raining: [1, 2].map((seed) => ({
    seed,
    players: standing("hail", 500, 32, 333, 928),
    inputs: [fire()],
    expect: { kills: [1, 2, 3].map((player) => ({ player, by: 0, weapon: "recipe/hail" })) },
  })),
  Steered: [{
    players: standing("drone", 200, 600),
    inputs: [fire(), { tick: 5, player: 0, hold: ["right"], ticks: 90 }, fire(100)],
    expect: { kills: [{ player: 1, weapon: "recipe/drone", tick: 100 }], players: [{ player: 0, x: 200 }] },
  }, {
    players: standing("drone", 200, 600),
    inputs: [fire(), fire(20)],
    expect: { survivors: [1] },
  }],
  Area: [{
    players: standing("whirlpool", 200, 580, 540, 900),
    inputs: [fire(), { tick: 0, player: 2, hold: ["right"], ticks: 70 }],
    expect: {
      kills: [{ player: 1, by: 0, weapon: "recipe/whirlpool", tick: { min: 180 } }],
      players: [{ player: 0, x: 200 }, { player: 3, x: 900 }],
    },
  }],
  Timed: [{
    ticks: 100,
    players: standing("muddle", 200, 600),
    inputs: [fire(), ...[0, 1].map((player) => ({ tick: 10, player, hold: ["right" as const], ticks: 60 }))],
    expect: { players: [{ player: 0, x: 450 }, { player: 1, x: 350 }] },
  }, {
    players: standing("muddle", 200, 600),
    inputs: [fire(), { tick: 310, player: 1, hold: ["right"], ticks: 60 }],
    expect: { players: [{ player: 1, x: 850 }] },
  }],
};

const recipes = blocksOf("cookbook.md");

Deno.test("each recipe in docs/cookbook.md has a claim to keep", () => {
  assert.deepEqual(recipes.map(({ heading }) => heading), Object.keys(CLAIMS));
});

for (const { heading, code } of recipes) {
  Deno.test(`the ${heading} recipe type-checks, and does what the page says`, () =>
    withMods({ recipe: code }, async ([folder]) => {
      await assertWellTyped(folder);
      for (const claim of CLAIMS[heading]) await testScenario({ ticks: 400, mods: [folder], ...claim });
    }));
}
