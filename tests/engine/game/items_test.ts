/** Tests picking up, throwing and dropping items, and how they spawn at a map's item points. */
import assert from "node:assert/strict";
import { HeldBy, Item, type Mod, read, Strike, Transform, Velocity, without } from "@rockpool/sdk";
import type { ItemPoint } from "../../../engine/map/mod.ts";
import { FLOOR, mapWith, TestGame, TITLE_AND_ICON } from "./test_game.ts";

const held = (name: string, options = {}) => (mod: Mod) =>
  mod.addHeldWeapon({ name, ...TITLE_AND_ICON, fire() {}, ...options });
const summoned = (name: string) => (mod: Mod) => mod.addEnvironmentalWeapon({ name, ...TITLE_AND_ICON, summon() {} });
const points = (...names: (string | null)[]): ItemPoint[] =>
  names.map((name, i) => ({ x: 100 + 200 * i, y: 432, name }));
const loose = (game: TestGame) =>
  game.world.query(read(Transform), read(Item), without(HeldBy)).sort(([a], [b]) => a.x - b.x)
    .map(([{ x, y }, { kind }, entity]) => ({ x, y, kind, entity }));
const kinds = (game: TestGame) => loose(game).map(({ kind }) => kind);
const holder = { x: 100, holding: "m/club" };
const withItems = { items: true };

Deno.test("a fish picks up what it can reach only by grabbing, even on the run", () => {
  const setup = { map: mapWith(points(null, null).slice(1)), players: [{ x: 100 }], rules: withItems };
  const start = () => new TestGame(setup, { m: held("club") });
  assert.equal(start().tap("grab").play(90, ["right"]).players[0].holding, null);
  const game = start().play(90, ["right", "grab"]);
  const { fish: [fish], sprites: [sprite] } = game.simulation.frame();
  assert.deepEqual([fish.holding?.item, sprite.role, sprite.seat, sprite.x], ["m/club", "held", 0, fish.x + 24]);
});

Deno.test("two fish that grab one item in the same tick do not share it", () => {
  const game = new TestGame({ map: mapWith(points(null)), players: [{ x: 90 }, { x: 110 }], rules: withItems }, {
    m: held("club"),
  });
  assert.deepEqual(game.play(5, ["grab"], ["grab"]).players.map(({ holding }) => holding), ["m/club", null]);
});

Deno.test("an item is thrown at (600, -200) and keeps 0.96 a tick, or is dropped with down", () => {
  const game = new TestGame({ players: [holder] }, { m: held("club") }).play(1, ["grab"]);
  const { x, y } = game.world.get(loose(game)[0].entity, Velocity)!;
  assert.deepEqual([x, y], [600 * 0.96, -170]);
  game.play(200, ["grab"]);
  assert.deepEqual([Math.round(loose(game)[0].x), loose(game)[0].y, game.players[0].holding], [350, 432, null]);

  const dropped = new TestGame({ players: [holder] }, { m: held("club") }).play(30, ["down", "grab"]);
  assert.deepEqual([loose(dropped)[0].x, loose(dropped)[0].y], [100, 432]);
  assert.equal(dropped.play(1).tap("grab").players[0].holding, "m/club");
});

Deno.test("a thrown blade kills while it is fast, and never its thrower", () => {
  const blade = held("club", { thrown: { x: 800, y: -50, killsAbove: 250 } });
  const killsAt = (x: number) => new TestGame({ players: [holder, { x }] }, { m: blade }).tap("grab").play(120).kills;
  assert.deepEqual([killsAt(280), killsAt(420)], [[[1, 0, "m/club"]], []]);
});

Deno.test("a fish drops its item when it dies or leaves", () => {
  const game = new TestGame({ players: [holder, { ...holder, x: 500 }] }, { m: held("club") }).play(1);
  game.world.trigger(Strike(), game.fish(0));
  game.simulation.removePlayer(1);
  assert.deepEqual(game.play(1).players.map(({ holding }) => holding), [null, null]);
  assert.deepEqual(loose(game.play(60)).map(({ y }) => y), [432, 432]);
});

Deno.test("an empty weapon clicks, cannot be picked up again, and is cleared away", () => {
  const game = new TestGame({ players: [holder] }, { m: held("club", { ammo: 1, cooldown: 0 }) }).tap("fire").tap(
    "fire",
  );
  assert.deepEqual(game.simulation.frame().effects, [{ kind: "fish", seat: 0, action: "empty" }]);
  assert.equal(game.tap("down", "grab").tap("grab").players[0].holding, null);
  assert.deepEqual(kinds(game.play(60)), []);
});

Deno.test("named points get their item by id, name or alias, and an unknown name warns once and frees its points", () => {
  const map = mapWith(points("a/axe", "Machine_Gun", "muscet", "shoes", "shoes"));
  const mods = { a: held("axe"), b: held("machine-gun"), c: held("musket", { aliases: ["muscet"] }), d: held("dart") };
  const game = new TestGame({ map, rules: withItems }, mods);
  assert.deepEqual(kinds(game).slice(0, 3), ["a/axe", "b/machine-gun", "c/musket"]);
  assert.ok(kinds(game).length === 5 && kinds(game).includes("d/dart"));
  assert.equal(game.simulation.warnings.length, 1);
  assert.match(game.simulation.warnings[0], /"shoes"/);
  assert.deepEqual(kinds(new TestGame({ map }, mods)), [], "a scenario can have no items");
});

Deno.test("a featured weapon is among the first items even when every point is named, in place of a repeat", () => {
  for (let seed = 0; seed < 8; seed++) {
    const setup = { map: mapWith(points("axe", "bow", "axe")), seed, rules: withItems, featured: ["new"] };
    const game = new TestGame(setup, { a: held("axe"), b: held("bow"), c: held("club"), new: summoned("wave") });
    assert.deepEqual(kinds(game).sort(), ["a/axe", "b/bow", "new/wave"]);
  }
});

Deno.test("free points get two held weapons to each environmental one", () => {
  const mods = Object.fromEntries([..."abcd"].flatMap((id) => [[id, held("gun")], [id + id, summoned("wave")]]));
  for (let seed = 0; seed < 8; seed++) {
    const game = new TestGame({ map: mapWith(points(null, null, null)), seed, rules: withItems }, mods);
    assert.deepEqual(kinds(game).map((id) => id.split("/")[1]).sort(), ["gun", "gun", "wave"]);
  }
});

Deno.test("every weapon gets its turn, even if nobody touches an item", () => {
  const mods = { a: held("axe"), b: held("bow"), c: held("club"), d: summoned("doom") };
  const game = new TestGame({ map: mapWith(points("axe", "axe")), rules: withItems }, mods);
  const seen = new Set(kinds(game));
  for (let second = 0; second < 45; second++) for (const kind of kinds(game.play(60))) seen.add(kind);
  assert.deepEqual([...seen].sort(), ["a/axe", "b/bow", "c/club", "d/doom"]);
  assert.equal(kinds(game).length, 2);
});

Deno.test("a point restocks after a while, and what is left lying about does not pile up", () => {
  const setup = { map: mapWith(points(null)), players: [{ x: 100 }], rules: { ...withItems, restockSeconds: 1 } };
  const used = new TestGame(setup, { m: summoned("wave") }).tap("grab").tap("fire");
  assert.deepEqual([kinds(used.play(50)), kinds(used.play(10))], [[], ["m/wave"]]);

  const game = new TestGame(setup, { m: held("club") });
  for (let i = 0; i < 12; i++) game.tap("grab").tap("grab").play(90);
  assert.equal(kinds(game.play(720)).length, 7);
});

Deno.test("a fixture stands on the ground where the map names it, and nowhere else", () => {
  const sites: unknown[] = [];
  const pad = (mod: Mod) => mod.addFixture({ name: "pad", place: ({ at }) => void sites.push(at) });
  const game = new TestGame({ map: mapWith(points(null, "pad")), rules: withItems }, { p: pad, m: held("club") });
  assert.deepEqual([sites, kinds(game)], [[{ x: 300, y: 448 }], ["m/club"]]);
  assert.deepEqual(game.simulation.items().map(({ id }) => id), ["m/club"]);
});

Deno.test("a stopped mod's items vanish, from hands too, and others take their points", () => {
  const setup = {
    map: mapWith(points("club")),
    players: [{ ...holder, x: 500 }],
    rules: { ...withItems, restockSeconds: 1 },
  };
  const game = new TestGame(setup, { m: held("club"), other: held("axe") }).play(1);
  game.stop("m");
  assert.deepEqual([game.players[0].holding, game.simulation.frame().sprites], [null, []]);
  assert.deepEqual(kinds(game.play(90, ["fire"])), ["other/axe"]);
});

Deno.test("a mod can spawn an item by its id, into a fish's hands too", () => {
  const game = new TestGame({ players: [holder] }, { m: held("club"), n: held("gun", { ammo: 5 }) });
  game.world.spawn(Item({ kind: "n/gun" }), HeldBy({ fish: game.fish(0) }));
  game.world.spawn(Item({ kind: "n/gun" }), Transform({ x: 700, y: FLOOR - 100 }));
  assert.deepEqual(game.play(60).simulation.frame().fish[0].holding, { item: "n/gun", ammo: 5 });
  assert.deepEqual(loose(game).map(({ kind, y }) => [kind, y]), [["m/club", 432], ["n/gun", 432]]);
});

Deno.test("an unknown item is a warning that suggests a similar id", () => {
  const game = new TestGame({ players: [{ holding: "club" }] }, { m: held("club") });
  game.world.spawn(Item({ kind: "m/clbu" }));
  game.simulation.step();
  assert.deepEqual(game.simulation.warnings, [
    'Player 0 starts with empty hands: no running mod has the item "club". Did you mean "m/club"?',
    'An item was spawned and removed: no running mod has the item "m/clbu". Did you mean "m/club"?',
  ]);
});
