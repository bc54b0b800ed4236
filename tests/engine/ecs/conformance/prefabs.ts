/** Conformance cases for prefabs: inheritance, patches, named children and observers. */
import {
  Add,
  defineComponent,
  defineEvent,
  definePrefab,
  type Entity,
  field,
  type PrefabNode,
  read,
} from "@rockpool/sdk";
import { type ConformanceCase, counter, named } from "./harness.ts";

export const prefabs: ConformanceCase[] = [
  {
    name: "a prefab inherits, patches single fields, and its named children refer to each other",
    run({ world, equal, fails }) {
      const Size = defineComponent({ ...named("Size"), fields: { w: field.f64(1), h: field.f64(1) } });
      const Aim = defineComponent({ ...named("Aim"), fields: { at: field.entity() } });
      const Gun = definePrefab({
        components: ({ find }) => [Size({ w: 4, h: 2 }), Aim({ at: find("sight") })],
        children: { sight: { components: ({ root }) => Aim({ at: root }) } },
      });
      const Ship = definePrefab({
        components: Size({ w: 100, h: 50 }),
        children: {
          lookout: { components: ({ find }) => Aim({ at: find("stern/sight") }) },
          bow: Gun,
          stern: { extends: Gun, components: Size({ w: 8 }) },
        },
      });
      const Flagship = definePrefab({
        extends: Ship,
        components: Size({ h: 80 }),
        children: { stern: { components: Size({ h: 1 }) }, flag: {} },
      });
      const { root, find } = world.run(({ commands }) => commands.spawnPrefab(Flagship, Size({ w: 120 })));
      equal(world.related(root), ["lookout", "bow", "stern", "flag"].map(find));
      equal([root, find("bow"), find("stern")].map((it) => world.get(it, Size)), [{ w: 120, h: 80 }, { w: 4, h: 2 }, {
        w: 8,
        h: 1,
      }]);
      const aimOf = (path: string) => world.get(find(path), Aim)!.at;
      equal(
        ["lookout", "bow", "stern", "bow/sight"].map(aimOf),
        ["stern/sight", "bow/sight", "stern/sight", "bow"].map(find),
      );
      equal(world.get(world.spawnPrefab(Ship).root, Size), { w: 100, h: 50 });
      fails(() => find("bow/scope"), "missing", /"scope" is not among the children \(sight\)/);
    },
  },
  {
    name: "a prefab's observers watch their own entity of each instance, are inherited, and end with that entity",
    run({ world, log, logged, equal }) {
      const [Size, Ping] = [counter("Size"), defineEvent({ ...named("Ping"), propagate: true })];
      const Gun = definePrefab({
        components: Size({ n: 1 }),
        observers({ observe, root }) {
          observe(Add(Size), ({ value }) => log("added", value.n));
          observe(Ping, {
            local: () => ({ runs: 0 }),
            run: ({ entity, local }) => log("gun", entity === root, ++local.runs),
          });
        },
      });
      let observer: Entity | null = null;
      const Ship = definePrefab({
        observers: ({ observe, find }) => observe(Ping, ({ origin }) => log("ship", origin === find("bow"))),
        children: {
          bow: Gun,
          stern: {
            extends: Gun,
            components: Size({ n: 2 }),
            observers: ({ observe }) => observe(Ping, (context) => (log("stern"), void (observer = context.observer))),
          },
        },
      });
      const [first, second] = [world.spawnPrefab(Ship), world.run(({ commands }) => commands.spawnPrefab(Ship))];
      logged("added 1", "added 2", "added 1", "added 2");
      world.trigger(Ping(), first.find("bow"), first.find("bow"), second.find("stern"));
      logged("gun true 1", "ship true", "gun true 2", "ship true", "gun true 1", "stern", "ship false");
      equal(world.isAlive(observer), true);
      world.entity(second.root).despawn();
      equal(world.isAlive(observer), false);
    },
  },
  {
    name: "a prefab's observers are checked before any of its entities is spawned",
    run({ world, equal, fails }) {
      const [Size, Ping] = [counter("Size"), defineEvent(named("Ping"))];
      const spawn = (observers: PrefabNode["observers"]) =>
        world.spawnPrefab(definePrefab({ components: Size(), children: { part: { observers } } }));
      fails(() => spawn([] as never), "invalid", /observers must be a function, got \[\]\. Write observers: /);
      fails(() => spawn(({ observe }) => observe(Size as never, () => {})), "invalid", /add an observer to a prefab/);
      fails(
        () => spawn(({ observe, root }) => observe(Ping, { watch: [root], run() {} } as never)),
        "invalid",
        /leave out watch/,
      );
      equal(world.query(read(Size)), []);
      let late = () => {};
      spawn(({ observe }) => late = () => observe(Ping, () => {}));
      fails(late, "access", /its observers function has returned/);
    },
  },
];
