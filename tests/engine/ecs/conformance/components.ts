/** Conformance cases for components: requirements, kinds of field, bundles, immutability and validation. */
import {
  type ComponentType,
  defineComponent,
  defineResource,
  field,
  query,
  read,
  type Value,
  write,
} from "@rockpool/sdk";
import { type ConformanceCase, counter, named } from "./harness.ts";

export const components: ConformanceCase[] = [
  {
    name: "rule 15: requirements are transitive and only fill gaps, and a cycle is refused",
    run({ world, equal, fails }) {
      const C = counter("C");
      const B = defineComponent({ ...named("B"), requires: [C({ n: 1 })] });
      const A = defineComponent({ ...named("A"), requires: [B] });
      equal(world.get(world.spawn(A()), C), { n: 1 });
      equal(world.get(world.spawn(A(), C({ n: 2 })), C), { n: 2 });
      equal(world.get(world.entity(world.spawn(C({ n: 3 }))).insert(A()).id, C), { n: 3 });
      const Egg: ComponentType = defineComponent({ ...named("Egg"), requires: () => [Hen] });
      const Hen = defineComponent({ ...named("Hen"), requires: [Egg] });
      fails(() => world.register(Hen), "cycle", /requirements form a cycle: Hen → Egg → Hen/);
    },
  },
  {
    name: "rule 16: a direct requirement wins, then depth first, then the earlier member",
    run({ world, equal }) {
      const X = counter("X");
      const needs = (name: string, ...requires: Value<"component">[]) => defineComponent({ ...named(name), requires });
      const Deep = needs("Deep", needs("Deeper", X({ n: 1 }))());
      const Near = needs("Near", X({ n: 2 }));
      const valueIn = (...bundle: Value<"component">[]) => world.get(world.spawn(bundle), X)!.n;
      equal(valueIn(needs("Direct", Near(), X({ n: 3 }))()), 3);
      equal(valueIn(needs("DepthFirst", Deep(), Near())()), 1);
      equal([valueIn(Deep(), Near()), valueIn(Near(), Deep())], [1, 2]);
    },
  },
  {
    name: "rule 17: remove leaves requirements, removeWithRequires takes them, and retain keeps them",
    run({ world, equal }) {
      const [C, Other] = [counter("C"), counter("Other")];
      const A = defineComponent({ ...named("A"), requires: [defineComponent({ ...named("B"), requires: [C] })] });
      const fresh = () => world.entity(world.spawn(A(), Other()));
      const names = ({ id }: ReturnType<typeof fresh>) => world.componentsOf(id).map(({ name }) => name).sort();
      equal(names(fresh().remove(A)), ["B", "C", "Other"]);
      equal(names(fresh().removeWithRequires(A)), ["Other"]);
      equal(names(fresh().retain(A)), ["A", "B", "C"]);
    },
  },
  {
    name: "every kind of field keeps its value, through bundles, queries and chunks",
    run({ world, equal }) {
      const { f32, f64, i8, i16, i32, u8, u16, u32 } = field;
      const All = defineComponent({
        ...named("All"),
        fields: {
          ...{ a: i8(), b: i16(), c: i32(), d: u8(), e: u16(), f: u32(), g: f32(), h: f64() },
          on: field.bool(true),
          mood: field.enum(["calm", "cross"]),
          text: field.string("none"),
          other: field.entity(),
          grid: field.list(field.list(field.bool())),
          moods: field.list(field.enum(["calm", "cross"]), ["cross"]),
        },
      });
      const entity = world.spawn(All());
      const zeros = { a: 0, b: 0, c: 0, d: 0, e: 0, f: 0, g: 0, h: 0 };
      equal(world.get(entity, All), {
        ...zeros,
        on: true,
        mood: "calm",
        text: "none",
        other: null,
        grid: [],
        moods: ["cross"],
      });
      const numbers = { a: -128, b: 32767, c: -(2 ** 31), d: 255, e: 65535, f: 2 ** 32 - 1, g: 0.5, h: 0.1 + 0.2 };
      const data = {
        ...numbers,
        on: false,
        mood: "cross",
        text: 'é\0🐟"',
        other: entity,
        grid: [[true], []],
        moods: [],
      } as const;
      world.run({
        queries: { all: query(write(All)) },
        run({ all, world }) {
          all.each((view) => Object.assign(view, data));
          equal([{ ...all.get(entity)[0] }, world.get(entity, All)], [data, data]);
          all.chunks((count, columns) =>
            equal([count, columns.mood[0], columns.on[0], "text" in columns], [1, 1, 0, false])
          );
        },
      });
      equal([world.get(entity, All), world.get(world.spawn(All(data)), All)], [data, data]);
    },
  },
  {
    name: "bundles nest, and skip undefined and false",
    run({ world, equal, fails }) {
      const [A, B] = [counter("A"), counter("B")];
      const entity = world.spawn([[A({ n: 1 }), undefined], [[false, B({ n: undefined })]]], null);
      equal([world.get(entity, A), world.get(entity, B)], [{ n: 1 }, { n: 0 }]);
      fails(() => world.spawn(A(), [A()]), "invalid", /the bundle has A twice/);
      const Copy = defineComponent({ id: A.id, name: "A", fields: { n: field.i32() } });
      fails(() => world.entity(entity).insert(A(), Copy()), "invalid", /the bundle has A twice/);
      fails(() => world.spawn(A as never), "invalid", /got the type A. Call it to make a value: A\(\)/);
      fails(() => world.spawn(defineResource(named("R"))() as never), "invalid", /got the resource R/);
    },
  },
  {
    name: "an immutable component cannot be written, but can be replaced",
    run({ world, equal, fails }) {
      const Team = defineComponent({ ...named("Team"), fields: { n: field.u8() }, immutable: true });
      // @ts-expect-error The type says so too.
      fails(() => write(Team), "access", /Cannot write Team: it is immutable/);
      equal(world.get(world.entity(world.spawn(Team())).modify(Team, (team) => team.n = 2).id, Team), { n: 2 });
    },
  },
  {
    name: "a component is found and inserted by its ULID",
    run({ world, equal }) {
      const A = counter("A");
      equal(world.componentById(A.id) ?? "unknown", "unknown");
      world.register(A);
      const entity = world.spawn(world.componentById(A.id.toLowerCase())!({ n: 5 }));
      equal(world.query(read(A)), [[{ n: 5 }, entity]]);
    },
  },
  {
    name: "bad input names the component and field, and leaves the world as it was",
    run({ world, equal, fails }) {
      const A = counter("A");
      const entity = world.spawn(A({ n: 1 }));
      const before = world.hash();
      fails(
        () => defineComponent({ id: "01KCY0-OOPS", name: "Bad" }),
        "invalid",
        /"Bad": its id "01KCY0-OOPS" is not a ULID/,
      );
      fails(
        () => defineComponent({ ...named("Bad"), fields: { n: field.u8(256) } }),
        "invalid",
        /"Bad".*"n".*0 to 255/,
      );
      fails(() => defineComponent({ ...named("Bad"), fields: { n: 0 as never } }), "invalid", /"n" must be made with/);
      fails(() => world.spawn(A({ m: 1 } as never)), "invalid", /A\.m: there is no such field. Its fields are n/);
      fails(() => world.spawn(A({ n: "1" as never })), "invalid", /A\.n: it must be a whole number.*got "1"/);
      fails(() => world.entity(undefined as never), "invalid", /expected an entity, got undefined/);
      fails(() => world.register(defineComponent({ id: A.id, name: "Twin" })), "invalid", /Twin.*\bA\b.*mod ulid/);
      world.run({
        queries: { all: query(write(A)) },
        run: ({ all }) =>
          all.each((a) => {
            fails(() => a.n = NaN, "invalid", /A\.n.*got NaN/);
            fails(() => Object.assign(a, { m: 1 }), "invalid", /A\.m: there is no such field/);
          }),
      });
      equal([world.hash(), world.get(entity, A)], [before, { n: 1 }]);
    },
  },
];
