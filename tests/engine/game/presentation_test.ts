/** Tests the sprites, animations and effects that appear in frames. */
import assert from "node:assert/strict";
import {
  Animation,
  ChildOf,
  children,
  Emitter,
  End,
  Lifetime,
  Particles,
  Shake,
  Sound,
  Sprite,
  Strike,
  Transform,
} from "@rockpool/sdk";
import { TestGame } from "./test_game.ts";

const image = "m:a.svg";

Deno.test("sprites are drawn where their ancestors put them, in order, and fade with them", () => {
  const game = new TestGame({});
  game.world.spawn(
    [Transform({ x: 100, y: 50, scaleX: -2 }), Sprite({ image, order: 1 }), Lifetime({ seconds: 1, fade: 1 })],
    children([Transform({ x: 10 }), Sprite({ image, offsetX: 5, flipX: true })], Sprite()),
  );
  const drawn = game.play(30).simulation.frame().sprites.map((
    { x, y, scaleX, alpha },
  ) => [x, y, scaleX, alpha.toFixed(2)]);
  assert.deepEqual(drawn, [[70, 50, 2, "0.50"], [100, 50, -2, "0.50"]]);
});

Deno.test("a sprite that descends from a fish names its seat, and keeps its layer", () => {
  const game = new TestGame({ players: [{ x: 100 }, { x: 300 }] });
  game.world.spawn(ChildOf({ parent: game.fish(1) }), Sprite({ image }), children(Sprite({ image })));
  game.world.spawn(Transform(), children(Sprite({ image })));
  const drawn = game.play(1).simulation.frame().sprites.map(({ seat, role, layer }) => `${seat} ${role} ${layer}`);
  assert.deepEqual(drawn, ["1 plain middle", "1 plain middle", "null plain middle"]);
});

Deno.test("a sprite can fade in", () => {
  const game = new TestGame({});
  game.world.spawn(Sprite({ image }), Lifetime({ seconds: 5, fadeIn: 1 }));
  assert.deepEqual([0, 15, 60].map((ticks) => game.play(ticks).simulation.frame().sprites[0].alpha.toFixed(2)), [
    "0.00",
    "0.25",
    "1.00",
  ]);
});

Deno.test("an animation loops, plays once, bounces or runs backwards", () => {
  const framesOf = (options: Parameters<typeof Animation>[0]) => {
    const game = new TestGame({});
    game.world.spawn(Sprite({ image, frames: 3 }), Animation({ fps: 60, ...options }));
    return Array.from({ length: 6 }, () => game.play(1).simulation.frame().sprites[0].frame).join("");
  };
  const options = [{}, { mode: "once" }, { mode: "bounce" }, { from: 2, to: 1 }, { to: 0 }] as const;
  assert.deepEqual(options.map(framesOf), ["012012", "012222", "012101", "212121", "000000"]);
});

Deno.test("emitters, and particles that are triggered on an entity, follow it", () => {
  const game = new TestGame({});
  const entity = game.world.spawn(Transform({ x: 100, y: 50, scaleX: -1 }), Emitter({ x: 10, every: 0.5 }));
  game.world.trigger(Particles({ y: 5 }), entity);
  const bursts = game.play(60).simulation.frame().effects.flatMap((it) =>
    it.kind === "particles" ? [[it.x, it.y]] : []
  );
  assert.deepEqual(bursts, [[100, 55], [90, 50], [90, 50]]);
});

Deno.test("particles that an observer of End triggers on the entity appear where it ended", () => {
  const game = new TestGame({});
  const entity = game.world.spawn(Transform({ x: 100, y: 50 }), Lifetime({ seconds: 0 }));
  game.world.entity(entity).observe(End, ({ commands }) => commands.trigger(Particles({ y: 5 }), entity));
  assert.partialDeepStrictEqual(game.play(1).simulation.frame().effects, [{ kind: "particles", x: 100, y: 55 }]);
});

Deno.test("a flood of effects is capped and clamped, hides no kill, and is delivered once", () => {
  const game = new TestGame({ players: [{}] });
  for (let i = 0; i < 200; i++) {
    for (const event of [Particles({ count: 1e9 }), Sound({ volume: 50 }), Shake({ strength: 1e6 })]) {
      game.world.trigger(event);
    }
  }
  game.world.trigger(Strike(), game.fish(0));
  const hash = game.world.hash();
  const kinds = Object.groupBy(game.simulation.frame().effects, ({ kind }) => kind);
  assert.deepEqual(Object.values(kinds).map((list) => list.length), [32, 8, 2, 1]);
  assert.partialDeepStrictEqual(Object.values(kinds).map(([first]) => first), [{ count: 64 }, { volume: 1 }, {
    strength: 32,
  }]);
  assert.deepEqual([game.simulation.frame().effects, game.world.hash()], [[], hash]);
});
