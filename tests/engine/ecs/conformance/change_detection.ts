/** Conformance cases for change detection: the `added`, `changed` and `removed` filters, and `resourceChanged`. */
import {
  added,
  changed,
  defineResource,
  field,
  or,
  query,
  read,
  reader,
  Remove,
  removed,
  resourceChanged,
  write,
} from "@rockpool/sdk";
import { type ConformanceCase, counter, named } from "./harness.ts";

const numbers = (rows: Iterable<[{ n: number }, ...unknown[]]>) => [...rows].map(([{ n }]) => n).sort().join();

export const changeDetection: ConformanceCase[] = [
  {
    name: "rules 23-24: a first run sees all, a skipped run loses nothing, and overwriting counts only as changed",
    *run({ world, log, logged }) {
      const A = counter("A");
      const first = world.spawn(A({ n: 1 }));
      let awake = true;
      world.addSystem({
        name: "watch",
        queries: { fresh: query(read(A), added(A)), touched: query(read(A), changed(A)) },
        runIf: () => awake,
        run: ({ fresh, touched }) => log(`added ${numbers(fresh)}; changed ${numbers(touched)}`),
      });
      yield;
      yield;
      logged("added 1; changed 1", "added ; changed ");
      awake = false;
      world.spawn(A({ n: 2 }));
      yield;
      world.entity(first).insert(A({ n: 3 }));
      yield;
      awake = true;
      yield;
      logged("added 2; changed 2,3");
      world.entity(first).insert(counter("Unrelated")());
      yield;
      logged("added ; changed ");
    },
  },
  {
    name: "rule 24: a system does not see its own writes, but does see what its commands did",
    *run({ world, log, logged }) {
      const A = counter("A");
      world.spawn(A());
      world.addSystem({
        name: "bump",
        queries: { touched: query(write(A), changed(A)) },
        local: () => ({ runs: 0 }),
        run({ touched, commands, local }) {
          log(touched.count());
          touched.each((a) => a.n++);
          if (++local.runs === 2) commands.spawn(A());
        },
      });
      for (let tick = 0; tick < 4; tick++) yield;
      logged("1", "0", "1", "0");
    },
  },
  {
    name: "rule 25: each() does not mark an unchanged row as changed, and chunks() marks what it writes",
    run({ world, equal }) {
      const A = counter("A");
      const entities = world.spawnBatch(4, (n) => A({ n }));
      const touched = world.registerSystem({ queries: { q: query(read(A), changed(A)) }, run: ({ q }) => numbers(q) });
      const queries = { all: query(write(A)) };
      equal(world.runSystem(touched), "0,1,2,3");
      world.run({ queries, run: ({ all }) => all.each((a) => a.n = a.n === 2 ? 7 : a.n) });
      equal(world.runSystem(touched), "7");
      world.run({ queries, run: ({ all }) => all.get(entities[1])[0].n = 8 });
      equal(world.runSystem(touched), "8");
      world.run({ queries, run: ({ all }) => all.chunks((count, a) => a.n.fill(5, 0, count)) });
      equal(world.runSystem(touched), "5,5,5,5");
    },
  },
  {
    name: "rule 26: the removed filter matches living entities, and a reader also reports despawned ones",
    *run({ world, log, logged }) {
      const [A, N] = [counter("A"), counter("N")];
      const entities = world.spawnBatch(3, (n) => [A(), N({ n })]);
      world.addSystem({
        name: "watch",
        queries: { lost: query(read(N), removed(A)) },
        readers: { gone: reader(Remove(A)) },
        run: ({ lost, gone }) =>
          log(`filter ${numbers(lost)}; reader ${gone.read().map((it) => entities.indexOf(it))}`),
      });
      world.entity(entities[0]).remove(A);
      world.entity(entities[2]).despawn();
      yield;
      yield;
      logged("filter 0; reader 0,2", "filter ; reader ");
    },
  },
  {
    name: "change filters combine, and hold for get, count and chunks",
    run({ world, equal }) {
      const [A, B] = [counter("A"), counter("B")];
      const entities = world.spawnBatch(6, (n) => [A({ n }), n > 3 && B()]);
      const double = world.registerSystem({
        queries: { q: query(write(A), or(changed(A), added(B))) },
        run({ q }) {
          const facts = [q.count(), q.contains(entities[1]), q.contains(entities[2])];
          q.chunks((count, a) => {
            for (let i = 0; i < count; i++) a.n[i] *= 2;
          });
          return facts;
        },
      });
      world.runSystem(double);
      world.entity(entities[1]).insert(A({ n: 10 }));
      world.entity(entities[3]).insert(B());
      equal(world.runSystem(double), [2, true, false]);
      equal(entities.map((entity) => world.get(entity, A)!.n), [0, 20, 4, 12, 8, 10]);
    },
  },
  {
    name: "a system can wait for a resource to change",
    *run({ world, log, logged }) {
      const Tide = defineResource({ ...named("Tide"), fields: { n: field.i32() } });
      world.addSystem({
        name: "watch",
        resources: { tide: read(Tide) },
        runIf: resourceChanged(Tide),
        run: ({ tide }) => log(tide.n),
      });
      yield;
      world.insertResource(Tide({ n: 1 }));
      yield;
      yield;
      world.run({ resources: { tide: write(Tide) }, run: ({ tide }) => tide.n++ });
      yield;
      logged("1", "2");
    },
  },
];
