/** Conformance cases for observers, event propagation and buffered events. */
import { Add, ChildOf, defineEvent, defineRelationship, type Entity, field, reader, Remove } from "@rockpool/sdk";
import { type ConformanceCase, counter, named } from "./harness.ts";

export const observers: ConformanceCase[] = [
  {
    name: "rule 7: global observers run before the entity's own, each in order of registration",
    run({ world, log, logged }) {
      const Ping = defineEvent(named("Ping"));
      const [target, other] = [world.spawn(), world.spawn()];
      world.entity(target).observe(Ping, () => log("own 1"));
      world.addObserver(Ping, ({ entity }) => log("global 1", entity === null ? "unaimed" : entity === target));
      world.entity(target).observe(Ping, () => log("own 2"));
      world.addObserver(Ping, () => log("global 2"));
      world.trigger(Ping(), target, other);
      logged("global 1 true", "global 2", "own 1", "own 2", "global 1 false", "global 2");
      world.trigger(Ping());
      logged("global 1 unaimed", "global 2");
    },
  },
  {
    name: "rule 8: an observer is an entity, can watch several entities, and is despawned with the last",
    run({ world, log, logged, equal, fails }) {
      const [Ping, A] = [defineEvent(named("Ping")), counter("A")];
      const [a, b, c] = [world.spawn(), world.spawn(), world.spawn()];
      const watcher = world.addObserver(Ping, { watch: [a, b], run: ({ entity }) => log(entity === a ? "a" : "b") });
      world.trigger(Ping(), a, b, c);
      logged("a", "b");
      world.entity(a).despawn();
      equal(world.isAlive(watcher), true);
      world.entity(b).despawn();
      equal(world.isAlive(watcher), false);
      world.addObserver(Ping, ({ commands, observer }) => (log("once"), commands.entity(observer).despawn()));
      world.trigger(Ping());
      world.trigger(Ping());
      logged("once");
      const later = world.allocate();
      world.entity(later).observe(Add(A), ({ value }) => log("spawned with", value.n));
      world.entity(later).spawn(A({ n: 4 }));
      logged("spawned with 4");
      fails(
        () => world.entity(a).observe(Ping, () => {}),
        "despawned",
        /observer of Ping: entity \d+ has been despawned/,
      );
    },
  },
  {
    name: "rule 9: propagation is opted into, automatic or on request, along any relationship",
    run({ world, log, logged, fails }) {
      const Serves = defineRelationship({ ...named("Serves"), inverse: named("ServedBy") });
      const Hit = defineEvent({ ...named("Hit"), fields: { damage: field.i32() }, propagate: true });
      const Ask = defineEvent({ ...named("Ask"), propagate: { along: Serves, auto: false } });
      const Still = defineEvent(named("Still"));
      const root = world.spawn();
      const middle = world.spawn(ChildOf({ parent: root }));
      const leaf = world.spawn(ChildOf({ parent: middle }), Serves({ target: root }));
      const name = (entity: Entity | null) => ["root", "middle", "leaf"][[root, middle, leaf].indexOf(entity!)];
      world.addObserver(Hit, ({ entity, origin, event }) => log(name(entity), "from", name(origin), event.damage));
      world.entity(middle).observe(Hit, ({ event }) => void (event.damage -= 3));
      world.trigger(Hit({ damage: 10 }), leaf);
      logged("leaf from leaf 10", "middle from leaf 10", "root from leaf 7");
      world.addObserver(Ask, ({ entity }) => log(name(entity)));
      world.trigger(Ask(), leaf);
      logged("leaf");
      world.entity(leaf).observe(Ask, ({ propagate }) => propagate(true));
      world.trigger(Ask(), leaf);
      logged("leaf", "root");
      world.addObserver(Still, ({ entity, propagate }) => {
        log(name(entity));
        fails(() => propagate(true), "invalid", /Cannot propagate Still/);
      });
      world.trigger(Still(), leaf);
      logged("leaf");
    },
  },
  {
    name: "rule 10: stopping propagation still runs that entity's other observers, and a cycle is an error",
    run({ world, log, logged, fails }) {
      const Next = defineRelationship({ ...named("Next"), inverse: named("Previous") });
      const Pass = defineEvent({ ...named("Pass"), propagate: { along: Next } });
      const b = world.spawn();
      const a = world.spawn(Next({ target: b }));
      const stopper = world.entity(a).observe(Pass, ({ propagate }) => (log("stop"), propagate(false)));
      world.entity(a).observe(Pass, () => log("a"));
      world.entity(b).observe(Pass, () => log("b"));
      world.trigger(Pass(), a);
      logged("stop", "a");
      world.entity(stopper).despawn();
      world.entity(b).insert(Next({ target: a }));
      fails(() => world.trigger(Pass(), a), "cycle", /Cannot propagate Pass any further: Next leads back/);
      logged("a", "b");
    },
  },
  {
    name: "buffered events have a cursor for each reader, and a skipped reader loses none",
    *run({ world, log, logged }) {
      const Note = defineEvent({ ...named("Note"), fields: { text: field.string() } });
      let awake = false;
      const readers = { notes: reader(Note) };
      world.addSystem({ name: "eager", readers, run: ({ notes }) => log("eager", notes.read().map((it) => it.text)) });
      world.addSystem({
        name: "lazy",
        readers,
        runIf: () => awake,
        run: ({ notes }) => log("lazy", notes.count(), [...notes].map((it) => it.text), notes.count()),
      });
      for (const text of ["a", "b", "c", "d"]) {
        world.send(Note({ text }));
        yield;
      }
      logged("eager a", "eager b", "eager c", "eager d");
      awake = true;
      yield;
      yield;
      logged("eager ", "lazy 4 a,b,c,d 0", "eager ", "lazy 0  0");
    },
  },
  {
    name: "an observer has declared access and local state",
    run({ world, log, logged }) {
      const A = counter("A");
      world.addObserver(Remove(A), { local: () => ({ sum: 0 }), run: ({ local, value }) => log(local.sum += value.n) });
      for (const n of [2, 3]) world.entity(world.spawn(A({ n }))).despawn();
      logged("2", "5");
    },
  },
];
