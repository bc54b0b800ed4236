/** Conformance cases for components that are declared as disabling. */
import {
  children,
  defineComponent,
  Disabled,
  exists,
  field,
  has,
  query,
  read,
  withAll,
  without,
  write,
} from "@rockpool/sdk";
import { type ConformanceCase, counter, named } from "./harness.ts";

function disabler(name: string) {
  return defineComponent({ ...named(name), fields: { seconds: field.f64() }, disabling: true });
}

export const disabling: ConformanceCase[] = [
  {
    name: "a query sees an entity only if it names each of the entity's disabling components",
    run({ world, equal, fails }) {
      const [A, Frozen] = [counter("A"), disabler("Frozen")];
      world.spawn(A({ n: 0 }));
      const frozen = world.spawn(A({ n: 1 }), Frozen(), children(A({ n: 2 })));
      world.spawn(A({ n: 3 }), Disabled());
      world.spawn(A({ n: 4 }), Frozen(), Disabled());
      const seen = (...terms: (ReturnType<typeof has> | ReturnType<typeof withAll>)[]) =>
        world.query(read(A), ...terms).map(([{ n }]) => n).sort().join("");
      equal([seen(), seen(has(Frozen)), seen(withAll(Frozen)), seen(without(Frozen))], [
        "02",
        "012",
        "1",
        "02",
      ]);
      equal([seen(has(Disabled)), seen(has(Frozen), has(Disabled))], ["023", "01234"]);
      equal(world.get(frozen, A), { n: 1 });
      world.entity(frozen).remove(Frozen);
      equal(seen(), "012");
      fails(
        () => defineComponent({ ...named("Odd"), disabling: 1 as never }),
        "invalid",
        /disabling must be true or false/,
      );
    },
  },
  {
    name: "a query that needs a disabling component does not conflict with one that does not name it",
    run({ world, equal, fails }) {
      const [A, Frozen] = [counter("A"), disabler("Frozen")];
      world.spawnBatch(2, A());
      world.spawn(A(), Frozen());
      const active = query(write(A));
      const counts = world.run({
        queries: { active, frozen: query(write(A), withAll(Frozen)) },
        run: ({ active, frozen }) => [active.count(), frozen.count()],
      });
      equal(counts, [2, 1]);
      const all = query(write(A), has(Frozen));
      fails(() => world.run({ queries: { active, all }, run() {} }), "access", /could reach the same data/);
      const frozen = query(write(A), withAll(Frozen));
      fails(() => world.run({ queries: { all, frozen }, run() {} }), "access", /could reach the same data/);
    },
  },
  {
    name: "a disabling component pauses a coroutine, and hides its entity from exists",
    *run({ world, log, logged }) {
      const [A, Frozen] = [counter("A"), disabler("Frozen")];
      const coroutine = world.startCoroutine(function* () {
        yield;
        log("resumed");
      });
      world.addSystem({ name: "gated", runIf: exists(A), run: () => log("ran") });
      const hidden = [coroutine, world.spawn(A())];
      world.insertBatch(hidden, Frozen());
      yield;
      yield;
      logged();
      world.removeBatch(hidden, Frozen);
      yield;
      logged("resumed", "ran");
    },
  },
];
