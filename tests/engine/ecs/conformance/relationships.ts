/** Conformance cases for relationships and hierarchies. */
import {
  Add,
  ChildOf,
  Children,
  children,
  type Commands,
  defineEvent,
  definePrefab,
  defineRelationship,
  Despawn,
  type Entity,
  field,
  read,
  related,
} from "@rockpool/sdk";
import { type ConformanceCase, counter, named } from "./harness.ts";

export const relationships: ConformanceCase[] = [
  {
    name: "rule 18: a link to oneself, to a dead entity or round a cycle warns and is removed",
    warnings: [/Removed ChildOf .* points to itself/, /has been despawned/, /would close a cycle/],
    run({ world, equal }) {
      const [a, dead] = [world.spawn(), world.spawn()];
      world.entity(dead).despawn();
      const grandchild = world.spawn(ChildOf({ parent: world.spawn(ChildOf({ parent: a })) }));
      for (const parent of [a, dead, grandchild]) {
        equal(world.has(world.entity(a).insert(ChildOf({ parent })).id, ChildOf), false);
      }
      equal([world.has(grandchild, Children), world.descendants(a).length], [false, 2]);
    },
  },
  {
    name: "rule 19: the list keeps insertion order, goes when empty, and relinking moves to the end",
    run({ world, equal, fails }) {
      const [parent, other] = [world.spawn(), world.spawn()];
      const [a, b, c] = world.spawnBatch(3, ChildOf({ parent }));
      const seen = world.get(parent, Children)!.entities;
      world.entity(a).insert(ChildOf({ parent }));
      equal([seen, world.related(parent)], [[a, b, c], [b, c, a]]);
      world.entity(b).despawn();
      world.entity(c).insert(ChildOf({ parent: other }));
      world.entity(a).insert(ChildOf({ parent }));
      equal([world.related(parent), world.related(other)], [[a], [c]]);
      world.entity(a).remove(ChildOf);
      world.entity(other).remove(Children);
      equal([world.has(parent, Children), world.has(c, ChildOf)], [false, false]);
      fails(() => world.spawn(Children()), "invalid", /keeps Children up to date by itself. Insert ChildOf/);
    },
  },
  {
    name: "rule 20: ordered insert, and replace",
    run({ world, equal }) {
      const parent = world.entity(world.spawn());
      const [e0, e1, e2, e3, e4] = world.spawnBatch(5, []);
      parent.addRelated(ChildOf, [e0, e1, e2]).addRelated(ChildOf, [e0, e3, e4, e4], 1);
      equal(world.related(parent.id), [e1, e0, e3, e2, e4]);
      parent.replaceRelated(ChildOf, [e4, world.entity(e0).remove(ChildOf).id, e1]);
      equal([world.related(parent.id), world.has(e2, ChildOf), world.isAlive(e3)], [[e4, e0, e1], false, true]);
      equal(world.has(parent.replaceRelated(ChildOf, []).id, Children), false);
    },
  },
  {
    name: "rule 21: in a one-to-one relationship a new source evicts the old",
    run({ world, equal }) {
      const Rides = defineRelationship({
        ...named("Rides"),
        field: "mount",
        fields: { since: field.u32() },
        inverse: named("Rider"),
        oneToOne: true,
      });
      const mount = world.spawn();
      const [first, second] = [world.spawn(Rides({ mount })), world.spawn(Rides({ mount, since: 3 }))];
      equal([world.has(first, Rides), world.get(second, Rides)], [false, { mount, since: 3 }]);
      world.entity(second).insert(Rides({ mount }));
      equal(world.get(mount, Rides.inverse), { entities: [second] });
    },
  },
  {
    name: "rule 22: a linked despawn takes the parent and then the children depth first, and others lose the link",
    run({ world, log, logged, equal }) {
      const N = counter("N");
      const Likes = defineRelationship({ ...named("Likes"), inverse: named("LikedBy") });
      world.addObserver(Despawn(N), ({ value }) => log(value.n));
      const root = world.spawn(
        N({ n: 0 }),
        children([N({ n: 1 }), children(N({ n: 2 }), N({ n: 3 }))], N({ n: 4 })),
        related(Likes, N({ n: 9 })),
      );
      const [fan] = world.related(root, Likes);
      world.entity(root).despawn();
      logged("0", "1", "2", "3", "4");
      equal([world.isAlive(fan), world.has(fan, Likes)], [true, false]);
    },
  },
  {
    name: "ancestors, descendants, and recursive insert, remove and despawn",
    run({ world, equal }) {
      const [N, Tag] = [counter("N"), counter("Tag")];
      const root = world.spawn(N(), children([N({ n: 1 }), children(N({ n: 2 }))], N({ n: 3 })));
      const numbers = (entities: readonly Entity[]) => entities.map((entity) => world.get(entity, N)!.n);
      const below = world.descendants(root);
      equal([numbers(below), numbers(world.ancestors(below[1]))], [[1, 2, 3], [1, 0]]);
      world.entity(root).insertRecursive(Tag());
      world.entity(below[0]).removeRecursive(Tag);
      equal([root, ...below].map((entity) => world.has(entity, Tag)), [true, false, false, true]);
      world.entity(root).despawnRelated();
      equal(world.query(read(N)), [[{ n: 0 }, root]]);
    },
  },
  {
    name: "a hierarchy 10,000 deep is walked, bubbled through, changed and despawned",
    *run({ world, log, logged, equal }) {
      const Tag = counter("Tag");
      const Up = defineEvent({ ...named("Up"), propagate: true });
      const root = world.spawn();
      let leaf = root;
      // A mod does not have enough fuel to do all of this in one tick.
      const rest = function* () {
        for (let i = 0; i < 5; i++) yield;
      };
      for (let batch = 0; batch < 10; batch++) {
        world.run(({ commands }) => {
          for (let i = 0; i < 1000; i++) leaf = commands.spawn(ChildOf({ parent: leaf }));
        });
        yield;
      }
      equal([world.ancestors(leaf).length, world.descendants(root).length], [10_000, 10_000]);
      world.entity(root).observe(Up, () => log("arrived"));
      world.trigger(Up(), leaf);
      logged("arrived");
      yield* rest();
      equal(world.has(leaf, Tag), false);
      world.entity(root).insertRecursive(Tag());
      equal(world.has(leaf, Tag), true);
      yield* rest();
      world.entity(root).despawn();
      equal(world.isAlive(leaf), false);
    },
  },
  {
    name: "every way to relink a source keeps the relationship's other fields",
    run({ world, equal, fails }) {
      const Tied = defineRelationship({ ...named("Tied"), fields: { length: field.f64(1) }, inverse: named("Ties") });
      const ways: Record<string, (source: Entity, from: Entity, to: Entity) => unknown> = {
        addRelated: (source, _, to) => world.entity(to).addRelated(Tied, [source]),
        addRelatedAtIndex: (source, _, to) => world.entity(to).addRelated(Tied, [source], 0),
        replaceRelated: (source, _, to) => world.entity(to).replaceRelated(Tied, [source]),
        modify: (source, _, to) => world.entity(source).modify(Tied, (tie) => tie.target = to),
        moveTo: (_, from, to) => world.entity(from).moveTo(to),
      };
      for (const [way, relink] of Object.entries(ways)) {
        const [from, to] = [world.spawn(), world.spawn()];
        const source = world.spawn(Tied({ target: from, length: 42 }));
        relink(source, from, to);
        equal([way, world.get(source, Tied), world.related(from, Tied)], [way, { target: to, length: 42 }, []]);
      }
      const [target, fresh] = [world.spawn(), world.spawn()];
      world.entity(target).addRelated(Tied, [fresh]);
      equal(world.get(fresh, Tied), { target, length: 1 });
      fails(() => world.entity(target).addRelated(Tied, fresh as never), "invalid", /expected a list of sources/);
    },
  },
  {
    name: "replaceRelated does not unlink a source that an observer has linked elsewhere",
    run({ world, equal }) {
      const [parent, shelter, fresh] = [world.spawn(children([])), world.spawn(), world.spawn()];
      const [old] = world.related(parent);
      world.entity(fresh).observe(
        Add(ChildOf),
        ({ commands }) => void commands.entity(shelter).addRelated(ChildOf, [old]),
      );
      world.entity(parent).replaceRelated(ChildOf, [fresh]);
      equal([world.related(parent), world.related(shelter)], [[fresh], [old]]);
    },
  },
  {
    name: "an entity that an observer despawns as it is spawned leaves no descendants, however it is spawned",
    *run({ world, equal }) {
      const Part = counter("Part");
      const [top, middle, leaf, sibling] = [0, 1, 2, 3].map((n) => Part({ n }));
      const limbs = children([middle, children(leaf)], sibling);
      const Tree = definePrefab({
        components: top,
        observers: ({ observe }) => observe(Despawn(Part), () => {}),
        children: { middle: { components: [middle, children(leaf)] }, sibling: { components: sibling } },
      });
      const original = world.spawn(top, limbs);
      const before = [original, ...world.descendants(original)];
      const ways: Record<string, (commands: Commands) => unknown> = {
        spawn: (commands) => commands.spawn(top, limbs),
        spawnAllocated: (commands) => commands.entity(commands.allocate()).spawn(top, limbs),
        insert: (commands) => commands.entity(commands.spawn()).insert(top, limbs),
        tryInsert: (commands) => commands.entity(commands.spawn()).tryInsert(top, limbs),
        spawnBatch: (commands) => commands.spawnBatch(1, [top, limbs]),
        insertBatch: (commands) => commands.insertBatch([commands.spawn()], [top, limbs]),
        spawnPrefab: (commands) => commands.spawnPrefab(Tree),
        clone: (commands) => commands.entity(original).clone({ linked: true }),
      };
      // The part whose arrival causes the despawn, how many levels above it the despawned entity is, and what is left.
      const rules = [[0, 0, []], [1, 0, [0, 3]], [1, 1, []], [2, 2, []], [2, 1, [0, 3]]] as const;
      for (const [trigger, levels, left] of rules) {
        const observer = world.addObserver(Add(Part), ({ commands, world, entity, value }) => {
          if (value.n === trigger) commands.entity([entity, ...world.ancestors(entity)][levels]).despawn();
        });
        for (const [way, spawn] of Object.entries(ways)) {
          for (const isQueued of [false, true]) {
            if (isQueued) world.run(({ commands }) => void spawn(commands));
            else spawn(world);
            const parts = world.query(read(Part)).filter(([, entity]) => !before.includes(entity));
            equal([way, trigger, parts.map(([{ n }]) => n).sort()], [way, trigger, left]);
            for (const [, entity] of parts) world.entity(entity).tryDespawn();
          }
          yield;
        }
        world.entity(observer).despawn();
      }
    },
  },
];
