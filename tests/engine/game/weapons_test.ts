/** Tests the weapon API: firing, projectiles, explosives, hazards, steering and the validation of definitions. */
import assert from "node:assert/strict";
import {
  Alive,
  Body,
  type Bundle,
  children,
  Collider,
  Controls,
  End,
  Explosion,
  Explosive,
  Hazard,
  type HeldWeapon,
  Lifetime,
  type Mod,
  PlayerKilled,
  Projectile,
  query,
  read,
  seconds,
  Steered,
  Transform,
  Velocity,
  Weapon,
  withAll,
  write,
} from "@rockpool/sdk";
import { FLOOR, mapWith, TestGame, TITLE_AND_ICON } from "./test_game.ts";

function gun(options: Partial<HeldWeapon> = {}, speed = 500) {
  return (mod: Mod) => {
    mod.addHeldWeapon({
      name: "gun",
      ...TITLE_AND_ICON,
      muzzle: { x: 30, y: -6 },
      fire({ commands, owner, muzzle, facing }) {
        const shot = [Collider.circle(4), Projectile(), Hazard({ owner, endsOnKill: true })];
        commands.spawn(Transform(muzzle), Velocity({ x: speed * facing }), shot);
      },
      ...options,
    });
  };
}
const shooter = { x: 100, holding: "m/gun" };

Deno.test("an environmental weapon works once, warns, spares its owner and is credited", () => {
  const observed: unknown[] = [];
  const game = new TestGame({ players: [{ x: 100, holding: "m/wave" }, { x: 600 }] }, {
    m(mod) {
      mod.addEnvironmentalWeapon({
        name: "wave",
        ...TITLE_AND_ICON,
        *summon({ commands, owner, map }) {
          observed.push("summoned");
          yield seconds(0.5);
          commands.spawn(
            Transform({ x: map.width / 2, y: FLOOR }),
            Collider.rectangle(map.width, 10),
            Hazard({ owner }),
          );
        },
      });
      mod.addObserver(PlayerKilled, ({ event }) => void observed.push([event.victim, event.killer, event.weapon]));
    },
  });
  game.play(10, ["fire"]).play(1).tap("fire").play(100);
  assert.deepEqual(game.simulation.kills, [{ tick: 30, player: 1, by: 0, weapon: "m/wave" }]);
  assert.deepEqual(observed, ["summoned", [game.fish(1), game.fish(0), "m/wave"]]);
  assert.deepEqual(game.players[0], { x: 100, y: FLOOR, alive: true, holding: null });
  const { effects, fish } = game.simulation.frame();
  assert.deepEqual(effects.filter(({ kind }) => kind === "warning"), [{ kind: "warning", item: "m/wave", by: 0 }]);
  assert.deepEqual(fish.map(({ kills, lives, pose }) => [kills, lives, pose]), [[1, 1, "idle"], [0, 0, "gone"]]);
});

Deno.test("a summon has its declared queries, and goes on when its owner has died of it", () => {
  const living: number[] = [];
  const game = new TestGame({ players: [{ x: 100, holding: "m/doom" }, { x: 600 }] }, {
    m: (mod) =>
      mod.addEnvironmentalWeapon({
        name: "doom",
        ...TITLE_AND_ICON,
        queries: { fish: query(withAll(Alive)) },
        *summon({ commands, owner, at, fish }) {
          living.push(fish.count());
          commands.spawn(Transform(at), Explosion({ owner, hurtsOwner: true }));
          yield seconds(1);
          living.push(fish.count());
        },
      }),
  });
  game.tap("fire").play(60);
  assert.deepEqual(living, [2, 1]);
  assert.deepEqual(game.kills, [[0, 0, "m/doom"]]);
  assert.equal(game.simulation.frame().fish[0].kills, 0);
});

Deno.test("ammunition, cool-down and automatic fire decide when a weapon fires", () => {
  const shotsOf = (options: Partial<HeldWeapon>, press: (game: TestGame) => void) => {
    const shots: number[] = [];
    const fire: HeldWeapon["fire"] = ({ time }) => void shots.push(time.tick);
    const game = new TestGame({ players: [shooter] }, { m: gun({ ...options, fire }) });
    press(game);
    return { shots, holding: game.simulation.frame().fish[0].holding };
  };
  const hold = (game: TestGame) => game.play(40, ["fire"]);
  const tapRepeatedly = (game: TestGame) => Array.from({ length: 20 }, () => game.tap("fire"));
  assert.deepEqual(shotsOf({}, hold), { shots: [0], holding: { item: "m/gun", ammo: null } });
  assert.deepEqual(shotsOf({ cooldown: 0.24 }, tapRepeatedly).shots, [0, 16, 32]);
  assert.deepEqual(shotsOf({ ammo: 3, cooldown: 0.1, automatic: true }, hold), {
    shots: [0, 6, 12],
    holding: { item: "m/gun", ammo: 0 },
  });
  assert.deepEqual(shotsOf({ ammo: 2, cooldown: 0, consumed: true }, tapRepeatedly), { shots: [0, 2], holding: null });
});

Deno.test("a shot goes the way that the fish faces, and recoil moves the fish the other way", () => {
  const game = new TestGame({ players: [{ ...shooter, x: 500 }, { x: 200 }, { x: 800 }] }, {
    m: gun({ recoil: 700 }),
  });
  game.tap("left", "fire").play(60);
  assert.deepEqual(game.kills, [[1, 0, "m/gun"]]);
  assert.ok(game.players[0].x > 570 && game.players[0].x < 600, `at ${game.players[0].x}`);
  assert.ok(game.players[1].x < 160, "the victim is knocked away");
});

Deno.test("a shot of any speed takes the first fish in its path, and no other", () => {
  for (const speed of [500, 60_000]) {
    const game = new TestGame({ players: [shooter, { x: 600 }, { x: 400 }] }, { m: gun({}, speed) });
    assert.deepEqual(game.tap("fire").play(120).kills, [[2, 0, "m/gun"]]);
  }
});

Deno.test("a shot hits a fish that is nearer than the muzzle", () => {
  const game = new TestGame({ players: [shooter, { x: 120 }] }, { m: gun({ muzzle: { x: 60, y: 0 } }) });
  assert.deepEqual(game.tap("fire").kills, [[1, 0, "m/gun"]]);
});

Deno.test("a shot passes over a crouching fish, unless the shooter crouches too", () => {
  for (const stance of [[], ["down"]] as const) {
    const game = new TestGame({ players: [shooter, { x: 300 }] }, { m: gun() });
    assert.equal(game.play(60, [...stance, "fire"], ["down"]).kills.length, stance.length);
  }
});

Deno.test("a wall stops a projectile, even one fired by a fish that leans on it", () => {
  const map = mapWith([], [10, 12, "#"], [10, 13, "#"]);
  for (const x of [100, 305]) {
    const causes: string[] = [];
    const game = new TestGame({ map, players: [{ ...shooter, x }, { x: 370 }] }, {
      m: gun({ muzzle: { x: 60, y: 0 } }, 30_000),
      spy: (mod) => mod.addObserver(End, ({ event }) => void causes.push(event.cause)),
    });
    assert.deepEqual([game.tap("fire").play(30).kills, causes], [[], ["terrain"]]);
  }
});

Deno.test("an explosive bursts once when it ends, and kills within its radius", () => {
  const players = [{ x: 420, holding: "m/gun" }, { x: 605 }, { x: 615 }, { x: 500 }];
  const outcome = (...parts: Bundle[]) => {
    const fire: HeldWeapon["fire"] = ({ commands, owner }) => {
      commands.spawn(Transform({ x: 500, y: FLOOR }), Explosive({ owner, radius: 100 }), parts);
    };
    const game = new TestGame({ players }, { m: gun({ fire }) }).tap("fire").play(90);
    const shakes = game.simulation.frame().effects.filter(({ kind }) => kind === "shake").length;
    return [game.simulation.kills.map(({ tick, player }) => [tick, player]), shakes];
  };
  assert.deepEqual(outcome(), [[], 0]);
  assert.deepEqual(outcome(Lifetime({ seconds: 0.5 })), [[[29, 1], [29, 3]], 1]);
  assert.deepEqual(outcome(Collider.circle(8), Hazard({ endsOnKill: true, delay: 0.75 })), [[[45, 3], [45, 1]], 1]);
});

Deno.test("a hazard kills through the colliders of its descendants, each fish once", () => {
  const arm = (
    x: number,
  ) => [Transform({ x }), children([Transform({ x }), Collider.circle(20)], [Transform({ x }), Collider.circle(25)])];
  const fire: HeldWeapon["fire"] = ({ commands, owner }) => {
    commands.spawn(Transform({ x: 500, y: FLOOR }), Hazard({ owner }), children(arm(-200), arm(-50), arm(100)));
  };
  const game = new TestGame({ players: [shooter, { x: 400 }, { x: 500 }, { x: 700 }] }, { m: gun({ fire }) });
  assert.deepEqual(game.tap("fire").play(30).kills, [[1, 0, "m/gun"], [3, 0, "m/gun"]]);
});

Deno.test("a steered thing takes its fish's buttons until it ends", () => {
  const drone = (mod: Mod) => {
    mod.addEnvironmentalWeapon({
      name: "drone",
      ...TITLE_AND_ICON,
      summon: ({ commands, owner, at }) => void commands.spawn(Transform(at), Body(), Steered({ by: owner })),
    });
    mod.addSystem({
      name: "fly",
      queries: { drones: query(write(Velocity), read(Controls), withAll(Steered)) },
      run: ({ drones, commands }) =>
        drones.each((velocity, controls, entity) => {
          velocity.x = controls.x * 120;
          if (controls.firePressed) commands.trigger(End(), entity);
        }),
    });
  };
  const start = () => new TestGame({ players: [{ x: 100, holding: "m/drone" }] }, { m: drone }).play(5, ["fire"]);
  const game = start().play(30, ["right"]);
  assert.deepEqual([game.players[0].x, game.world.query(read(Transform), withAll(Steered))[0][0].x], [100, 160]);
  assert.equal(Math.round(game.tap("fire").play(6, ["right"]).players[0].x), 125);

  assert.equal(
    start().play(180, ["left"]).world.query(withAll(Steered)).length,
    0,
    "it ends when it falls off the map",
  );
  const ownerKilled = start();
  ownerKilled.world.spawn(Transform({ x: 100, y: FLOOR }), Explosion());
  assert.equal(ownerKilled.play(2).world.query(withAll(Steered)).length, 0, "it ends with its fish");
});

Deno.test("one mod can change another's weapon", () => {
  const game = new TestGame({ players: [shooter] }, {
    m: gun({ ammo: 3 }),
    plenty: (mod) =>
      mod.addSystem({
        name: "load",
        stage: "startup",
        queries: { weapons: query(write(Weapon)) },
        run: ({ weapons }) => weapons.each((weapon) => weapon.ammo *= 2),
      }),
  });
  assert.deepEqual(game.simulation.frame().fish[0].holding, { item: "m/gun", ammo: 6 });
});

Deno.test("a bad definition is refused at load, with the option that is at fault", () => {
  const faults: [object, RegExp][] = [
    [{ ammo: 1.5 }, /Cannot add weapon "gun": ammo must be a whole number from 1 to 9999, got 1.5/],
    [{ coolDown: 1 }, /there is no option "coolDown". Use .*cooldown/],
    [{ name: "a/b" }, /name must be 1 to 64 letters/],
    [{ icon: undefined }, /icon must be the path of an image.*got undefined/],
    [{ size: { width: 10 } }, /size.height must be a number from 1 to 256/],
    [{ grip: 3 }, /with this grip: expected an object, got 3/],
    [{ bot: { use: "zap" } }, /bot.use must be one of "shoot", /],
    [{ recoil: NaN }, /recoil must be a number/],
    [{ fire: async () => {} }, /fire must be a function or a generator, and not async/],
    [{ queries: { owner: query(read(Transform)) } }, /already has "owner"/],
    [{ queries: { a: query(read(Transform)), b: query(write(Transform)) } }, /"gun".*could reach the same data/],
  ];
  for (const [options, message] of faults) assert.throws(() => new TestGame({}, { m: gun(options) }), message);
  assert.throws(() => new TestGame({}, { m: (mod) => [gun()(mod), gun()(mod)] }), /already has a weapon or fixture/);
});
