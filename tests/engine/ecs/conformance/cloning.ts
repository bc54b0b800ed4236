/** Conformance cases for cloning entities, and for copying and moving components. */
import {
  ChildOf,
  Children,
  children,
  type CloneOptions,
  defineComponent,
  defineEvent,
  type Entity,
  field,
} from "@rockpool/sdk";
import { type ConformanceCase, counter, named } from "./harness.ts";

export const cloning: ConformanceCase[] = [
  {
    name: "rule 27: a clone has the same parent but no children or observers, and obeys each clone option",
    run({ world, log, logged, equal }) {
      const [A, Ping] = [counter("A"), defineEvent(named("Ping"))];
      const Unique = defineComponent({ ...named("Unique"), clone: "ignore" });
      const Generation = defineComponent({
        ...named("Generation"),
        fields: { n: field.u8() },
        clone: ({ value }) => value.n < 1 ? { n: value.n + 1 } : undefined,
      });
      const parent = world.spawn();
      const original = world.spawn(ChildOf({ parent }), A({ n: 4 }), Unique(), Generation(), children([]));
      world.entity(original).observe(Ping, () => log("observed"));
      const copy = world.entity(original).clone();
      equal([world.related(parent), world.related(copy)], [[original, copy], []]);
      equal([world.get(copy, A), world.has(copy, Unique), world.get(copy, Generation)], [{ n: 4 }, false, { n: 1 }]);
      equal(world.has(world.entity(copy).clone(), Generation), false);
      world.trigger(Ping(), copy);
      logged();
      const watched = world.entity(original).clone({ observers: true });
      world.entity(original).despawn();
      world.trigger(Ping(), watched);
      logged("observed");
    },
  },
  {
    name: "rule 28: a linked clone copies the subtree, and remaps only what points into it",
    run({ world, equal }) {
      const Aim = defineComponent({ ...named("Aim"), fields: { at: field.entity(), all: field.list(field.entity()) } });
      const outsider = world.spawn();
      const root = world.spawn(children([], children([])));
      const [first, second, last] = world.descendants(root);
      world.entity(root).insert(Aim({ at: last, all: [outsider, root] }));
      world.entity(first).insert(Aim({ at: second }));
      const copy = world.run(({ commands }) => commands.entity(root).clone({ linked: true }));
      const copies = world.descendants(copy);
      equal([copies.length, world.ancestors(copies[2]), world.descendants(root)], [3, [copies[1], copy], [
        first,
        second,
        last,
      ]]);
      equal([world.get(copy, Aim), world.get(copies[0], Aim)!.at], [
        { at: copies[2], all: [outsider, copy] },
        copies[1],
      ]);
      equal(world.descendants(world.entity(root).clone({ linked: true, allow: [Aim] })).length, 3);
    },
  },
  {
    name: "rule 29: deny also drops dependents, allow includes requirements, and components copy and move",
    run({ world, equal }) {
      const [Base, Other] = [counter("Base"), counter("Other")];
      const Top = defineComponent({ ...named("Top"), requires: [Base] });
      const original = world.entity(world.spawn(Top(), Base({ n: 5 }), Other({ n: 6 })));
      const names = (entity: Entity) => world.componentsOf(entity).map(({ name }) => name).sort();
      equal(names(original.clone({ deny: [Base] })), ["Other"]);
      const allowed = original.clone({ allow: [Top] });
      equal([names(allowed), world.get(allowed, Base)], [["Base", "Top"], { n: 5 }]);
      const target = world.spawn(Base({ n: 1 }));
      original.copyTo(target, { allow: [Top] }).moveTo(target, { allow: [Other] });
      equal([world.get(target, Base), world.get(target, Other), names(original.id)], [{ n: 1 }, { n: 6 }, [
        "Base",
        "Top",
      ]]);
    },
  },
  {
    name: "a requirement is cloned only with an allowed component that is itself cloned",
    run({ world, equal }) {
      const Base = counter("Base");
      const Top = defineComponent({ ...named("Top"), requires: [Base] });
      const Unique = defineComponent({ ...named("Unique"), requires: [Base], clone: "ignore" });
      const original = world.entity(world.spawn(Unique()));
      equal([Top, Unique].map((type) => world.componentsOf(original.clone({ allow: [type] }))), [[], []]);
      original.insert(Top());
      equal(world.componentsOf(original.clone({ allow: [Top], deny: [Top] })), []);
    },
  },
  {
    name: "a move takes the entity's sources along in order, unless allow or deny leaves out their list",
    run({ world, equal }) {
      const A = counter("A");
      const move = (options: Pick<CloneOptions, "allow" | "deny">) => {
        const [from, to] = [world.spawn(A(), children(A({ n: 1 }), A({ n: 2 }))), world.spawn(children(A({ n: 3 })))];
        world.entity(from).moveTo(to, options);
        return [from, to].map((parent) => world.related(parent).map((child) => world.get(child, A)!.n));
      };
      const [moved, stayed] = [[[], [3, 1, 2]], [[1, 2], [3]]];
      equal([{}, { allow: [Children] }, { deny: [ChildOf] }].map(move), [moved, moved, moved]);
      equal([{ allow: [A] }, { deny: [Children] }].map(move), [stayed, stayed]);
      const parent = world.spawn(children([]));
      equal(world.related(world.entity(parent).clone({ linked: true, deny: [Children] })), []);
    },
  },
  {
    name: "a copy or move within one hierarchy breaks no link",
    run({ world, equal }) {
      const root = world.spawn(children(children(children([])), []));
      const [a, b, c, sibling] = world.descendants(root);
      const parents = () => [a, b, c, sibling].map((entity) => world.get(entity, ChildOf)?.parent);
      world.entity(b).copyTo(a);
      equal(parents(), [root, a, b, root]);
      world.entity(b).moveTo(a);
      equal(parents(), [root, a, a, root]);
      world.entity(root).moveTo(c);
      equal(parents(), [root, a, a, c]);
    },
  },
];
