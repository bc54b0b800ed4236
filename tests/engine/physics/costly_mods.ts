/** Mods that each make physics do as much of one kind of work as they can, by id. They are for `withMods`. */

/** A mod with the given set-up, which can use the SDK's physics and the shapes below. */
export function physicsMod(setUp: string) {
  return `import {
      Body, changed, ChildOf, children, Collider, CollisionLayers, Contacts, ContactStarted, defineComponent, defineMod,
      definePrefab, GlobalTransform, Hazard, Layer, Lifetime, Polyline, query, read, Reparent, Shape, Transform, Travel,
      Velocity, withAll, write,
    } from "@rockpool/sdk";
    const list = (length, item) => Array.from({ length }, (_, i) => item(i));
    const ring = (count, radius = () => 20) => list(count, (i) =>
      ({ x: radius(i) * Math.cos(i / count * 2 * Math.PI), y: radius(i) * Math.sin(i / count * 2 * Math.PI) }));
    const spot = (i) => Transform({ x: 40 + i * 37 % 880, y: 20 + i * 11 % 200 });
    const HERE = { x: 300, y: 200 }, RIGHT = { x: 1, y: 0 };
    export default defineMod((mod) => { ${setUp} });`;
}

/** Expressions for the costliest shape of each kind. */
export const COSTLY_SHAPES = {
  triangle: `Shape.triangle(...ring(3))`,
  star: `Shape.convexDecomposition(ring(128, (i) => i % 2 ? 10 : 20))`,
  outline: `Shape.convexDecomposition(ring(128))`,
  hull: `Shape.convexHull(ring(1024))`,
  polyline: `Shape.polyline(ring(512))`,
  heightfield: `Shape.heightfield(list(2047, (i) => i % 7), 40)`,
  voxels: `Shape.voxels(list(1023, (i) => ({ x: i % 32 - 16, y: (i >> 5) - 16 })), 1)`,
  mesh: `Shape.triangleMesh(ring(343), list(341, (i) => [0, i + 1, i + 2]))`,
  compound: `Shape.compound(ring(256, () => 3).map((at) => ({ shape: Shape.capsule(4, 9), ...at, rotation: at.x })))`,
};

/** Spawns `count` entities in the first ticks, and keeps them. `bundle` can use `i`, `previous` and `shape`. */
function keeps(count: number, bundle: string, shape = "Shape.circle(4)", more = "") {
  return physicsMod(`const shape = Collider(${shape});
    mod.startCoroutine(function* ({ commands }) {
      let previous;
      yield;
      for (let i = 0; i < ${count}; i++) {
        previous = commands.spawn(${bundle});
        if (i % ${Math.ceil(count / 40)} === 0) yield;
      }
    });
    ${more}`);
}

/** A system that runs a statement `count` times in every tick. */
export function everyTick(count: number, statement: string) {
  return `mod.addSystem({ name: "repeat", run({ commands, physics, time }) {
    for (let i = 0; i < ${count}; i++) { ${statement}; }
  } });`;
}

const SPIN = "Velocity({ angular: 1 })";
const FINE_GRID = "Transform({ x: 300 + i % 20, y: 200 + i % 19 })";

const BY_SHAPE = Object.entries(COSTLY_SHAPES).flatMap(([name, shape]) => [
  [
    `${name}-rain`,
    physicsMod(`const shape = Collider(${shape});
    ${everyTick(10, `commands.spawn(spot(i), shape, Hazard(), Lifetime({ seconds: 0.2 }))`)}`),
  ],
  [`${name}-bodies`, keeps(200, `spot(i), shape, Body(), ${SPIN}`, shape)],
  [`${name}-contacts`, keeps(60, `${FINE_GRID}, shape, Contacts(), ${SPIN}`, shape)],
  [
    `${name}-queries`,
    physicsMod(`const shape = ${shape};
    ${everyTick(3, `physics.castShape(shape, HERE, { x: 0.1, y: 1 }, 900)`)}`),
  ],
  [
    `${name}-hollow`,
    keeps(
      1,
      `Transform(HERE), shape`,
      shape,
      everyTick(
        3,
        `
    physics.castRay(HERE, RIGHT, 99, { solid: false });
    // The compound passes the limit of one query, after it has done that much work.
    try { physics.projectPoint(HERE, { solid: false }); } catch {}`,
      ),
    ),
  ],
]);

export const COSTLY_MODS: Record<string, string> = {
  ...Object.fromEntries(BY_SHAPE),
  "stretched-circles": keeps(2000, `Transform({ x: i % 900, y: 9, scaleX: 2 }), shape, Body()`),
  "transforms": keeps(19_000, `spot(i)`),
  "movers": keeps(19_000, `spot(i), ${SPIN}`),
  "bodies": keeps(19_000, `spot(i), shape, Body({ bounce: 1 })`),
  "large-fast-bodies": physicsMod(everyTick(
    1,
    `commands.spawnBatch(500, [
    Transform({ x: 400, y: 100 }), Body({ width: 600, height: 300 }), Velocity({ x: -3e4, y: -3e4 }), Lifetime({ seconds: 0.02 }),
  ])`,
  )),
  "buried-bodies": physicsMod(
    everyTick(1, `commands.spawnBatch(500, [Transform({ x: 300, y: 460 }), Body(), Lifetime({ seconds: 0.02 })])`),
  ),
  "chain": keeps(19_000, `Transform({ x: 1 }), i ? ChildOf({ parent: previous }) : ${SPIN}`),
  "chain-of-bodies": keeps(1000, `Body({ gravity: 0 }), i ? ChildOf({ parent: previous }) : spot(0)`),
  "child-bodies": keeps(10_000, `spot(i), shape, Body(), i % 2 > 0 && ChildOf({ parent: previous })`),
  "relinks": physicsMod(`const parent = mod.spawn(spot(0)), tree = mod.spawn(spot(1));
    mod.spawnBatch(1000, [ChildOf({ parent: tree }), spot(2)]);
    ${everyTick(10, `commands.entity(tree).insert(ChildOf({ parent })).remove(ChildOf)`)}`),
  "spread-contacts": keeps(3000, `spot(i), shape, Contacts(), ${SPIN}`),
  "piled-contacts": keeps(2000, `${FINE_GRID}, shape, Contacts()`),
  "empty-contacts": keeps(19_000, `Contacts()`),
  "filtered-contacts": keeps(5000, `${FINE_GRID}, shape, Contacts(), CollisionLayers({ filter: Layer.item })`),
  "hazards-on-fish": keeps(10_000, `spot(i), shape, Hazard({ delay: 1e4 })`, "Shape.circle(2000)"),
  "indexed": keeps(19_000, `spot(i), shape, Hazard(), ${SPIN}`),
  "overlaps": keeps(3000, `spot(i), shape`, undefined, everyTick(2, `physics.overlapping(Shape.circle(900), HERE)`)),
  "nearest": keeps(10_000, `spot(i), shape`, undefined, everyTick(2, `physics.projectPoint(HERE)`)),
  "rays": keeps(3000, `spot(i), shape`, undefined, everyTick(100, `physics.castRay({ x: i * 9, y: 0 }, HERE, 99)`)),
  "terrain-rays": physicsMod(everyTick(200, `physics.castRay({ x: 0, y: 448 }, RIGHT, 999)`)),
  "terrain-casts": physicsMod(everyTick(200, `physics.castShape(Shape.circle(9), { x: 9, y: 439 }, RIGHT, 999)`)),
  "terrain-points": physicsMod(everyTick(200, `physics.projectPoint({ x: 480, y: -9000 })`)),
  "long-filters": physicsMod(`const only = list(1024, (i) => i + 1);
    ${everyTick(10, `physics.containing(HERE, { only, exclude: only })`)}`),
  "reindexing": keeps(
    5000,
    `spot(i), shape`,
    undefined,
    `for (let i = 0; i < 20; i++) mod.startCoroutine(function* ({ commands, physics }) {
      while (true) { physics.containing(HERE); commands.spawn(Lifetime({ seconds: 0 })); yield; }
    });`,
  ),
};
