/**
 * Conformance cases for entity ids and queries: filters, access conflicts, loops, and the lifetime of component views.
 */
import {
  and,
  changed,
  children,
  defineComponent,
  defineResource,
  Disabled,
  field,
  has,
  optional,
  or,
  query,
  read,
  withAll,
  without,
  write,
} from "@rockpool/sdk";
import { type ConformanceCase, counter, named } from "./harness.ts";

export const queries: ConformanceCase[] = [
  {
    name: "rule 30: stale ids stay stale, slots are reused in order, and an id can be spawned later",
    run({ world, equal, fails }) {
      const A = counter("A");
      const [a, b] = [world.spawn(), world.spawn()];
      world.entity(a).despawn();
      world.entity(b).despawn();
      const [c, d] = [world.spawn(), world.spawn()];
      equal([world.isAlive(a), world.isAlive(b), c - b === d - a, c > b], [false, false, true, true]);
      const later = world.allocate();
      fails(() => world.entity(later).insert(A()), "not-spawned", /is not spawned yet/);
      fails(() => world.entity(a).insert(A()), "despawned", /has been despawned/);
      equal(world.get(world.entity(later).spawn(A({ n: 1 })).id, A), { n: 1 });
      fails(() => world.entity(later).spawn(), "invalid", /already spawned/);
    },
  },
  {
    name: "rule 31: queries hide disabled entities unless they name the marker, and children stay enabled",
    run({ world, equal }) {
      const A = counter("A");
      const parent = world.spawn(A({ n: 1 }), Disabled(), children(A({ n: 2 })));
      equal(world.query(read(A)).map(([a]) => a.n), [2]);
      equal(world.query(read(A), withAll(Disabled)).map(([a]) => a.n), [1]);
      equal(world.query(read(A), has(Disabled)).map(([a, off]) => [a.n, off]).sort(), [[1, true], [2, false]]);
      world.entity(parent).remove(Disabled);
      equal([world.query(read(A)).length, world.query().length], [2, 2]);
    },
  },
  {
    name: "rule 32: single, get and getMany tell their failures apart",
    run({ world, equal, fails }) {
      const [A, B, None] = [counter("A"), counter("B"), counter("None")];
      const [a, b, plain, dead] = [
        world.spawn(A({ n: 1 }), B({ n: 3 })),
        world.spawn(A({ n: 2 })),
        world.spawn(),
        world.spawn(),
      ];
      world.entity(dead).despawn();
      world.run({
        queries: { as: query(write(A)), bs: query(read(B)), none: query(read(None)) },
        run({ as, bs, none }) {
          equal(bs.single(), [{ n: 3 }, a]);
          fails(() => none.single(), "missing", /query "none": no entity matches/);
          fails(() => as.single(), "several", /query "as": 2 entities match/);
          fails(() => as.get(dead), "despawned", /has been despawned/);
          fails(() => as.get(plain), "mismatch", /does not match/);
          fails(() => as.getMany([a, b, a]), "access", /listed twice/);
          equal([as.getMany([b, a]), bs.getMany([a, a]).length], [[[{ n: 2 }, b], [{ n: 1 }, a]], 2]);
          equal([as.among([b, dead, plain, a]).map(([{ n }]) => n), as.tryGet(null) ?? "none"], [[2, 1], "none"]);
        },
      });
    },
  },
  {
    name: "rule 33: conflicting access is refused with both named, unless filters make it disjoint",
    run({ world, equal, fails }) {
      const [A, B, C, R] = [counter("A"), counter("B"), counter("C"), defineResource(named("R"))];
      type Queries = Record<string, ReturnType<typeof query>>;
      const register = (queries: Queries) => world.isAlive(world.registerSystem({ queries, run() {} }));
      const clash = /write\(A\) in "x" and (read|write|changed)\(A\) in "[xy]" could reach the same data/;
      fails(() => register({ x: query(write(A)), y: query(read(A)) }), "access", clash);
      fails(() => register({ x: query(write(A), read(A)) }), "access", clash);
      fails(() => register({ x: query(write(A)), y: query(changed(A)) }), "access", clash);
      fails(
        () => register({ x: query(write(A), or(withAll(B), withAll(C))), y: query(write(A), without(B)) }),
        "access",
        clash,
      );
      fails(() => world.run({ resources: { x: write(R), y: read(R) }, run() {} }), "access", /write\(R\) in "x"/);
      equal([
        register({ x: query(read(A)), y: query(read(A)) }),
        register({ x: query(write(A), read(B)), y: query(write(A), without(B)) }),
        register({ x: query(write(A), or(withAll(B), withAll(C))), y: query(read(A), without(B, C)) }),
        register({ x: query(write(A)), y: query(write(A), withAll(Disabled)) }),
        register({ x: query(write(A)), y: query(has(A)) }),
      ], [true, true, true, true, true]);
    },
  },
  {
    name: "with, without, or, optional and has",
    run({ world, equal }) {
      const [N, A, B] = [counter("N"), counter("A"), counter("B")];
      world.spawnBatch(4, (n) => [N({ n }), n % 2 === 1 && A({ n: 10 * n }), n >= 2 && B()]);
      const matching = (filter: ReturnType<typeof or>) => world.query(read(N), filter).map(([{ n }]) => n).sort();
      equal([matching(withAll(A, B)), matching(without(A, B)), matching(or(withAll(A), withAll(B)))], [[3], [0], [
        1,
        2,
        3,
      ]]);
      equal(matching(or(and(withAll(A), without(B)), and(withAll(B), without(A)))), [1, 2]);
      world.run({
        queries: { q: query(read(N), optional(write(A)), has(B)) },
        run({ q }) {
          q.each((_n, a, b) => a && b && a.n++);
          q.chunks((count, _n, a) => a && count && a.n[0]++);
          equal(q.sortedBy(({ n }) => n).map(([, a, b]) => [a?.n ?? "none", b]), [["none", false], [11, false], [
            "none",
            true,
          ], [32, true]]);
        },
      });
    },
  },
  {
    name: "combinations, and stable sorting",
    run({ world, equal }) {
      const N = counter("N");
      const entities = world.spawnBatch(4, (n) => N({ n }));
      world.run({
        queries: { q: query(write(N)) },
        run({ q }) {
          const sets = (size: number) => [...q.combinations(size)].map((rows) => rows.map(([{ n }]) => n).join(""));
          equal([sets(2), sets(3), sets(5)], [["01", "02", "03", "12", "13", "23"], ["012", "013", "023", "123"], []]);
          equal(q.sortedBy(({ n }) => n % 2).map(([{ n }]) => n), [0, 2, 1, 3]);
          equal(q.sorted(([a], [b]) => b.n % 2 - a.n % 2).map(([{ n }]) => n), [1, 3, 0, 2]);
          for (const [[a], [b]] of q.combinations(2)) a.n += 10, b.n += 100;
        },
      });
      equal(entities.map((entity) => world.get(entity, N)!.n), [30, 121, 212, 303]);
    },
  },
  {
    name: "get, each, nested loops and the world all see one copy of the data",
    run({ world, equal }) {
      const [N, Tag] = [counter("N"), counter("Tag")];
      const entities = world.spawnBatch(3, (n) => [N({ n }), n === 1 && Tag()]);
      world.run({
        queries: { q: query(write(N)) },
        run({ q, world }) {
          const [early] = q.get(entities[2]);
          early.n = 20;
          equal([world.get(entities[2], N), world.get(entities[0], N)], [{ n: 20 }, { n: 0 }]);
          q.each((outer, entity) => q.each((inner, other) => entity !== other && outer.n >= 0 && inner.n++));
          early.n *= 2;
        },
      });
      equal(entities.map((entity) => world.get(entity, N)!.n), [2, 3, 44]);
    },
  },
  {
    name: "a long loop behaves like a short one, whatever one of its later rows does",
    run({ world, equal, fails }) {
      const fields = { x: field.f64(), y: field.f64(), n: field.u8() };
      const [P, V] = [defineComponent({ ...named("P"), fields }), defineComponent({ ...named("V"), fields })];
      const entities = world.spawnBatch(100, (n) => [P({ n }), V({ x: 2, y: 3 })]);
      type Row = { x: number; y: number; n: number };
      const loop = (atRow70: (p: Row, v: Row, get: () => Row[]) => void, check = (run: () => void) => run()) =>
        world.run({
          queries: { q: query(write(P), read(V)) },
          run: ({ q, world }) =>
            check(() =>
              q.each((p, v, entity) => {
                p.x += v.x;
                if (entity === entities[70]) atRow70(p, v, () => [world.get(entity, P)!, q.get(entity)[0]]);
              })
            ),
        });
      loop((p, v) => p.y = v.y + p.n);
      loop((p, _v, get) => {
        const [copy, view] = get();
        view.x += 100;
        equal([copy.x, { ...p }], [4, { x: 104, y: 73, n: 70 }]);
      });
      equal([0, 69, 70, 71, 99].map((at) => world.get(entities[at], P)!.x), [4, 4, 104, 4, 4]);
      loop((_p, v) => v.x = 9, (run) => fails(run, "access", /Cannot write V\.x/));
      loop((p) => p.x = "9" as never, (run) => fails(run, "invalid", /P\.x: it must be a finite number, got "9"/));
      let kept = { x: 0 };
      loop((p) => kept = p);
      fails(() => kept.x, "access", /has returned/);
      equal([69, 71].map((at) => world.get(entities[at], P)!.x), [10, 6]);
      equal(world.get(entities[70], P)!.x > 104, true);
    },
  },
  {
    name: "writing through read access, or using a query after its run, throws a clear error",
    run({ world, equal, fails }) {
      const A = counter("A");
      const entity = world.spawn(A({ n: 1 }));
      const queries = { q: query(read(A)) };
      const denied = /Cannot write A\.n: .* has only read access. Declare write\(A\)/;
      const [q, row] = world.run({
        queries,
        run({ q }) {
          // @ts-expect-error It is a compile error too.
          fails(() => q.each((a) => a.n = 2), "access", denied);
          // @ts-expect-error It is a compile error too.
          fails(() => q.get(entity)[0].n = 2, "access", denied);
          let kept = { n: 0 };
          q.each((a) => kept = a);
          fails(() => kept.n, "access", /Cannot use this A .* has returned. Keep the entity, or a copy/);
          return [q, q.single()] as const;
        },
      });
      // @ts-expect-error It is a compile error too.
      fails(() => world.run({ queries, run: ({ q }) => q.chunks((_count, a) => a.n[0] = 2) }), "access", denied);
      fails(() => q.count(), "access", /Cannot use query "q": a system has returned/);
      fails(() => row[0].n, "access", /has returned/);
      equal(world.get(entity, A), { n: 1 });
    },
  },
  {
    name: "a view that is kept from an earlier run never shows another entity",
    run({ world, equal, fails }) {
      const [A, B] = [counter("A"), counter("B")];
      const [first, second] = world.spawnBatch(2, (n) => A({ n }));
      let kept = { n: -1 };
      const look = world.registerSystem({
        queries: { q: query(write(A), optional(read(B))) },
        run({ q }, entity: number) {
          const [a, b] = q.get(entity === first ? first : second);
          if (entity === first) kept = a;
          else fails(() => kept.n, "access", /has returned/);
          return [a.n++, b?.n ?? null];
        },
      });
      equal([world.runSystem(look, first), world.runSystem(look, second)], [[0, null], [1, null]]);
      world.entity(first).insert(B({ n: 7 }));
      equal([world.runSystem(look, first), world.runSystem(look, second)], [[1, 7], [2, null]]);
      world.entity(first).remove(B);
      equal(world.runSystem(look, first), [2, null]);
    },
  },
  {
    name: "a row from get() during one chunk of a loop agrees with the loop in a later chunk",
    run({ world, equal }) {
      const [P, B] = [defineComponent({ ...named("P"), fields: { x: field.f64() } }), counter("B")];
      world.spawn(P(), B());
      const chosen = world.spawnBatch(40, P())[20];
      const seen = world.run({
        queries: { q: query(write(P), optional(read(B))) },
        run({ q }) {
          let [kept, seen] = [{ x: -1 }, -1];
          q.each((p, b, entity) => {
            p.x += 5;
            if (b) [kept] = q.get(chosen);
            if (entity === chosen) seen = kept.x++;
          });
          return seen;
        },
      });
      equal([seen, world.get(chosen, P)], [5, { x: 6 }]);
    },
  },
];
