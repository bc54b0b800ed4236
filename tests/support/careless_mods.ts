/** Mods that each do far too much of one thing, by id. They are for `withMods`, which gives each an icon.svg. */

const NAMES =
  `Agility, Alive, Animation, Body, BotGoal, ChildOf, Collider, Controls, defineComponent, defineMod, Emitter, End, Explosion,
  Explosive, Fish, Hazard, HeldBy, Hit, Item, ItemKind, Launcher, Lifetime, OnScreen, Particles, Projectile, query, read, Rules,
  Shake, Shield, Sound, Sprite, Steered, Strike, Transform, UiButton, UiColumn, UiText, Velocity, withAll, write`;

function modOf(setUp: string) {
  return `import { ${NAMES} } from "@rockpool/sdk";
    const image = "icon.svg";
    const spot = (i: number) => Transform({ x: 40 + i * 37 % 880, y: 20 + i * 11 % 60 });
    export default defineMod((mod) => { ${setUp} });`;
}

/** Spawns `count` entities, 200 in each tick, and keeps them. `bundle` can use the index `i` and the `previous` entity. */
function keeps(count: number, bundle: string, setUp = "") {
  return modOf(`${setUp}
    mod.startCoroutine(function* ({ commands }) {
      let previous;
      for (let i = 0; i < ${count}; i++) {
        previous = commands.spawn(${bundle});
        if (i % 200 === 199) yield;
      }
    });`);
}

/** Runs a statement `count` times in every tick. It can use the index `i`, and `fish`, a list of the living fish. */
function repeats(count: number, statement: string, setUp = "") {
  return modOf(`${setUp}
    mod.addSystem({ name: "repeat", queries: { living: query(withAll(Alive)) }, run({ commands, living, map, time }) {
      const fish = [...living].map(([entity]) => entity);
      for (let i = 0; i < ${count}; i++) { ${statement}; }
    } });`);
}

/** Spawns a batch of equal entities in every tick, which is the cheapest way for a mod to make them. */
function batches(count: number, bundle: string) {
  return repeats(1, `commands.spawnBatch(${count}, [${bundle}])`);
}

/** Evaluates an expression `count` times in every tick, without touching the world. */
function computes(count: number, expression: string, setUp = "") {
  return modOf(`${setUp}
    mod.addSystem({ name: "compute", run() { for (let i = 0; i < ${count}; i++) { ${expression}; } } });`);
}

const WEAPON = `mod.addHeldWeapon({ name: "stick", title: "Stick", icon: image, fire() {} });`;
const CANCELS_HITS = `mod.addObserver(Hit, ({ event }) => { event.cancelled = true; });`;

/** Mods whose entities or events make the game work. */
const GAME_WORK = {
  "sprites": keeps(5000, `spot(i), Sprite({ image, order: i * 7919 % 1000 })`),
  "more-sprites": keeps(19_000, `spot(i), Sprite({ image, order: i * 7919 % 1000 })`),
  "fading-sprites": keeps(19_000, `spot(i), Sprite({ image }), Lifetime({ seconds: 500, fade: 1000 })`),
  "nested-sprites": keeps(
    5000,
    `Sprite({ image }), i % 30 ? ChildOf({ parent: previous }) : i === 0 && Lifetime({ seconds: 500, fade: 1000 })`,
  ),
  "animations": keeps(19_000, `spot(i), Sprite({ image, frames: 4 }), Animation()`),
  "emitters": keeps(19_000, `spot(i), Emitter({ every: 0 })`),
  "many-tables": keeps(
    900,
    `spot(i), Sprite({ image }), Animation(), Hazard(), Collider.circle(2), tags.map((tag, bit) => i >> bit & 1 ? tag() : [])`,
    `const tags = Array.from({ length: 10 }, (_, bit) =>
      defineComponent({ id: "01KCY0CARE1ESS00000000000" + bit, name: "Tag" + bit }));`,
  ),
  "lifetimes": keeps(19_000, `Lifetime({ seconds: 1000 })`),
  "sparks": batches(2000, `Lifetime({ seconds: 0 })`),
  "projectiles": keeps(19_000, `spot(i), Projectile(), Velocity({ x: 0.01, y: 0.01 })`),
  "spent-projectiles": batches(
    500,
    `Transform(map.spawns[0]), Projectile(), Velocity({ y: 2000 }), Lifetime({ seconds: 0.2 })`,
  ),
  "hazards": keeps(19_000, `spot(i), Collider.circle(2), Hazard({ delay: 1000 })`),
  "wide-hazards": keeps(3000, `spot(i), Collider.circle(2000), Hazard({ delay: 1000 })`),
  "cancelled-hazards": keeps(3000, `spot(i), Collider.circle(2000), Hazard()`, CANCELS_HITS),
  "nested-colliders": keeps(5000, `Collider.circle(2), i ? ChildOf({ parent: previous }) : [spot(0), Hazard()]`),
  "explosives": keeps(19_000, `spot(i), Explosive({ radius: 5000 }), Lifetime({ seconds: 1000 })`),
  "explosions": batches(300, `Transform({ x: 400, y: -500 }), Explosion({ radius: 10 })`),
  "cancelled-explosions": repeats(1, `commands.spawnBatch(30, [spot(0), Explosion({ radius: 5000 })])`, CANCELS_HITS),
  "strikes": repeats(300, `commands.trigger(Strike(), fish[i % fish.length])`, CANCELS_HITS),
  "kills": repeats(
    100,
    `if (fish.length > 0) { commands.trigger(Strike(), fish[0]); commands.entity(fish[0]).insert(Alive()); }`,
  ),
  "items": keeps(10_000, `spot(i), Item({ kind: mod.id + "/stick" })`, WEAPON),
  "short-lived-items": repeats(
    1,
    `commands.spawnBatch(200, [spot(0), Item({ kind: mod.id + "/stick" }), Lifetime({ seconds: 0.05 })])`,
    WEAPON,
  ),
  "unknown-items": repeats(
    1,
    `commands.spawnBatch(200, Item({ kind: "no-such-mod/no-such-weapon-" + time.tick }))`,
    `for (let i = 0; i < 64; i++) {
      mod.addHeldWeapon({ name: "one-of-many-weapons-" + i, title: "Stick", icon: image, fire() {} });
    }`,
  ),
  "held-items": keeps(
    10_000,
    `i % 2 ? [Item({ kind: mod.id + "/stick" }), HeldBy({ fish: previous })] : spot(i)`,
    WEAPON,
  ),
  "long-names": keeps(2000, `spot(i), Explosive({ weapon: "x".repeat(200) + i })`),
  "item-kinds": keeps(19_000, `ItemKind({ name: "kind" + i })`),
  "shields": keeps(19_000, `Shield({ seconds: 1000 })`),
  "steered": modOf(
    `mod.addSystem({ name: "steer", queries: { living: query(withAll(Alive)) }, run({ commands, living, time }) {
    const [by] = [...living][0];
    commands.entity(by).insert(Shield({ seconds: 1000 }));
    if (time.tick < 19) commands.spawnBatch(1000, [spot(0), Steered({ by })]);
  } });`,
  ),
  "false-fish": keeps(19_000, `spot(i), Alive(), Fish()`),
  "bot-goals": keeps(19_000, `spot(i), BotGoal({ radius: 5000 })`),
  "launchers": keeps(19_000, `spot(i), Launcher({ speed: 900 })`),
  "sounds": repeats(1000, `commands.trigger(sound)`, `const sound = Sound();`),
  "particles": repeats(1000, `commands.trigger(burst, fish[0])`, `const burst = Particles();`),
  "shakes": repeats(1000, `commands.trigger(shake)`, `const shake = Shake();`),
  "panels": keeps(19_000, `OnScreen({ order: i * 7919 % 1000 }), UiText({ text: "Hello" })`),
  "long-column": modOf(`const parent = mod.spawn(OnScreen(), UiColumn());
    mod.addSystem({ name: "add", run({ commands, time }) {
      if (time.tick < 95) commands.spawnBatch(200, [ChildOf({ parent }), UiButton({ label: "x".repeat(500) })]);
    } });`),
  "map-queries": repeats(1000, `map.groundBelow(i, 0); map.cellAt(i, 0)`),
  "changed-rules": repeats(
    500,
    `commands.insertResource(rules[i % 2])`,
    `const rules = [2, 3].map((lives) =>
    Rules({ lives, countdown: 0, endless: true, respawnSeconds: lives, shieldSeconds: lives, restockSeconds: lives }));`,
  ),
  "changed-fish": repeats(
    500,
    `if (fish.length > 0) commands.entity(fish[0]).insert(agility[i % 2])`,
    `const agility = [1, 2].map((n) => Agility({ run: 200 + n, jump: 500 + n, gravity: 1500 + n }));`,
  ),
};

/** Mods that keep QuickJS's built-ins busy. */
const SANDBOX_WORK = {
  "big-copies": computes(20, `big.copyWithin(0, 1 << 20, 2 << 20)`, `const big = new Uint8Array(2 << 20);`),
  "big-buffers": computes(4, `new Uint8Array(4 << 20)`),
  "long-strings": computes(5, `(text + i).toUpperCase()`, `const text = "é".repeat(20_000);`),
  "string-searches": computes(5, `text.indexOf("ab"); text.split("b")`, `const text = "a".repeat(50_000);`),
  "number-strings": computes(2000, `String(i * 1.2345e-7); (i / 7).toFixed(3)`),
  "trigonometry": computes(10_000, `Math.pow(Math.tan(i), 1.5) + Math.atan2(i, 3) + Math.log(i)`),
  "big-integers": computes(5, `big * big / (big + 1n)`, `const big = 7n ** 3000n;`),
  "sorts": computes(
    1,
    `list.toSorted((a, b) => a - b)`,
    `const list = Array.from({ length: 3000 }, () => Math.random());`,
  ),
  "json": computes(
    5,
    `JSON.parse(JSON.stringify(list))`,
    `const list = Array.from({ length: 300 }, (_, x) => ({ x }));`,
  ),
  "regular-expressions": computes(5, `text.replace(/(a|b)c?/g, "$1")`, `const text = "ab".repeat(1000);`),
  "joins": computes(20, `list.join()`, `const list = Array.from({ length: 1000 }, (_, i) => i);`),
  "errors": computes(500, `try { null.x; } catch {}`),
  "evals": computes(100, `new Function("a", "return a + " + i)`),
  "garbage-cycles": computes(10_000, `const a = { b: {} }; a.b.a = a`),
  "big-heap": computes(
    1000,
    `kept[next++ % 200_000] = { a: {} }; const a = {}; a.a = a`,
    `const kept = []; let next = 0;`,
  ),
  "scattered-heap": computes(
    2,
    `if (kept.length < 300_000) for (let n = 0; n < 1000; n++) kept.push({});
    else if (swapped < 300_000) for (let n = 0; n < 3000; n++) swap(swapped++, Math.random() * 300_000 | 0);
    else kept.slice()`,
    `const kept = []; let swapped = 0;
    function swap(a, b) { const old = kept[a]; kept[a] = kept[b]; kept[b] = old; }`,
  ),
  "big-map": computes(10_000, `map.set(next = (next + 7919) % 400_000, i)`, `const map = new Map(); let next = 0;`),
};

export const CARELESS_MODS: Record<string, string> = { ...GAME_WORK, ...SANDBOX_WORK };
