/** Conformance cases for relationships and hierarchies. */
import {
  ChildOf,
  Children,
  children,
  defineEvent,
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
];
