/** Conformance cases for coroutines: their waits, order, lifetime and credit. */
import { defineEvent, field, nextEvent, query, read, Remove, seconds, ticks, until } from "@rockpool/sdk";
import { type ConformanceCase, counter, named } from "./harness.ts";

export const coroutines: ConformanceCase[] = [
  {
    name: "a coroutine waits for ticks, seconds, a condition or an event, and keeps its context",
    *run({ world, log, logged, equal }) {
      const A = counter("A");
      const Bell = defineEvent({ ...named("Bell"), fields: { n: field.i32() } });
      const coroutine = world.startCoroutine({
        queries: { all: query(read(A)) },
        *run({ time, all, commands }) {
          log("start", time.tick);
          yield;
          log("bare", time.tick);
          yield ticks(2);
          log("ticks", time.tick);
          yield seconds(0.1 * 3);
          log("seconds", time.tick);
          yield until(() => true);
          yield until(() => all.count() > 0);
          log("until", time.tick);
          log("event", (yield* nextEvent(Bell)).n, time.tick);
          const [, entity] = all.single();
          commands.entity(entity).remove(A);
          log("removed", (yield* nextEvent(Remove(A), entity)).value.n);
        },
      });
      for (let tick = 0; tick < 25; tick++) yield;
      world.trigger(Bell({ n: 1 }));
      world.spawn(A({ n: 6 }));
      yield;
      yield;
      world.trigger(Bell({ n: 2 }));
      logged("start 0", "bare 1", "ticks 3", "seconds 21", "until 26", "event 2 27", "removed 6");
      equal(world.isAlive(coroutine), false);
    },
  },
  {
    name: "coroutines wake oldest first, and end with their owner or when despawned",
    *run({ world, log, logged, equal }) {
      const forever = (name: string) =>
        function* () {
          while (true) log(name), yield;
        };
      const owner = world.spawn();
      const owned = world.entity(owner).startCoroutine(forever("a"));
      const free = world.startCoroutine(forever("b"));
      world.startCoroutine(forever("c"));
      yield;
      logged("a", "b", "c", "a", "b", "c");
      world.entity(owner).despawn();
      yield;
      logged("b", "c");
      world.entity(free).despawn();
      yield;
      logged("c");
      equal(world.isAlive(owned), false);
    },
  },
  {
    name: "what a coroutine spawns is credited to the routine that started it",
    *run({ world, equal }) {
      const A = counter("A");
      world.run({
        credit: "harpoon",
        run: ({ commands }) =>
          commands.startCoroutine(function* ({ commands }) {
            yield;
            commands.spawn(A());
          }),
      });
      yield;
      equal(world.query(read(A)).map(([, entity]) => world.creditOf(entity).split("/").at(-1)), ["harpoon"]);
    },
  },
];
