/** Conformance cases for commands: their order, dead entities, batches, resources and direct access. */
import {
  Add,
  ChildOf,
  children,
  defineComponent,
  defineEvent,
  defineRelationship,
  defineResource,
  type EcsError,
  field,
  read,
  related,
} from "@rockpool/sdk";
import { type ConformanceCase, counter, named, traced } from "./harness.ts";

export const commands: ConformanceCase[] = [
  {
    name: "rule 11: commands from hooks and observers wait for the operation's callbacks",
    run({ world, log, logged }) {
      const A = defineComponent({
        ...named("A"),
        hooks: {
          onAdd: ({ commands }) => (log("add hook"), commands.queue(() => log("hook's command"))),
          onInsert: () => log("insert hook"),
        },
      });
      world.addObserver(Add(A), ({ commands }) => (log("observer"), commands.queue(() => log("observer's command"))));
      world.spawn(A());
      logged("add hook", "observer", "insert hook", "hook's command", "observer's command");
    },
  },
  {
    name: "rule 12: the queue is first in, first out, and depth first",
    run({ world, log, logged }) {
      world.queue(({ commands }) => {
        log("A");
        commands.queue(({ commands }) => (log("B"), commands.queue(() => log("D"))));
        commands.queue(() => log("C"));
      });
      logged("A", "B", "D", "C");
    },
  },
  {
    name: "rule 13: direct operations and triggers flush, and a system's commands follow it at once",
    *run({ world, log, logged, equal }) {
      const [A, Ping] = [counter("A"), defineEvent(named("Ping"))];
      world.addObserver(Ping, ({ commands }) => void commands.spawn(A()));
      world.trigger(Ping());
      equal(world.query(read(A)).length, 1);
      let made: ReturnType<typeof world.spawn>;
      world.addSystem({ name: "one", run: ({ commands, world }) => log(world.status(made = commands.spawn(A()))) });
      world.addSystem({ name: "two", run: ({ world }) => log(world.status(made)) });
      yield;
      logged("not-spawned", "alive");
    },
  },
  {
    name: "rule 14: on a dead entity insert is an error, remove and despawn warn, and the try forms are silent",
    warnings: [/^Cannot remove A: entity \d+ has been despawned$/, /^Cannot despawn: entity \d+ has been despawned$/],
    run({ world, log, logged, fails }) {
      const A = counter("A");
      const dead = world.spawn();
      world.entity(dead).despawn();
      world.setErrorHandler(({ error }) => log((error as EcsError).code, error.message.replace(`${dead}`, "N")));
      world.run(({ commands }) => {
        commands.entity(dead).insert(A()).remove(A).despawn();
        commands.entity(dead).tryInsert(A()).tryInsertIfNew(A()).tryRemove(A).tryDespawn();
        commands.queue(() => log("later commands still run"));
      });
      logged("despawned Cannot insert A: entity N has been despawned", "later commands still run");
      fails(() => world.entity(dead).insert(A()), "despawned", /Cannot insert A/);
    },
  },
  {
    name: "take, modify, get-or-insert, retain and clear",
    run(harness) {
      const { world, logged, equal } = harness;
      const [A, B] = [counter("A"), counter("B")];
      const entity = world.entity(world.spawn(A({ n: 1 })));
      equal([entity.take(A), entity.take(A) ?? "none"], [{ n: 1 }, "none"]);
      equal([entity.getOrInsert(A, { n: 2 }), entity.getOrInsert(A, { n: 3 })], [{ n: 2 }, { n: 2 }]);
      world.run(({ commands }) => void commands.entity(entity.id).modify(A, (a) => a.n *= 4).modify(B, (b) => b.n++));
      equal([world.get(entity.id, A), world.has(entity.id, B)], [{ n: 8 }, false]);
      equal(world.componentsOf(entity.insert(B()).retain(B).id).map((type) => type === B), [true]);
      equal(world.componentsOf(entity.clear().id), []);
      const T = traced(harness, "T");
      entity.insert(T()).modify(T, (t) => t.n++);
      logged(
        ...["T add hook 0", "T add observer 0", "T insert hook 0", "T insert observer 0"],
        ...["T replace observer 0", "T replace hook 0", "T insert hook 1", "T insert observer 1"],
      );
    },
  },
  {
    name: "batches spawn and insert, and one invalid bundle leaves the world unchanged",
    run({ world, equal, fails }) {
      const [A, B] = [counter("A"), counter("B")];
      const entities = world.spawnBatch(3, (index) => A({ n: index }));
      world.insertBatch(entities.slice(1), B({ n: 7 }));
      equal(entities.map((it) => [world.get(it, A)!.n, world.get(it, B)?.n ?? "none"]), [[0, "none"], [1, 7], [2, 7]]);
      const before = world.hash();
      fails(() => world.spawnBatch(3, (index) => A({ n: 1 / (2 - index) * 2 })), "invalid", /A\.n.*got Infinity/);
      equal(world.hash(), before);
    },
  },
  {
    name: "a batch leaves the same rows and ids with or without observers, and observers run for each entity",
    run({ world, log, logged, equal, fails }) {
      const play = (A: ReturnType<typeof counter>, B: typeof A) => {
        const [first, second] = [world.spawnBatch(3, A({ n: 1 })), world.spawnBatch(2, [A({ n: 2 }), B({ n: 3 })])];
        const all = [...first, ...second];
        const seen = () =>
          [A, B].map((type) => world.query(read(type)).map(([{ n }, it]) => `${all.indexOf(it)}=${n}`).join());
        world.insertBatch(first, B({ n: 4 }));
        const steps = [seen()];
        world.run(({ commands }) => commands.removeBatch([...second, ...first], A));
        steps.push(seen());
        world.despawnBatch([first[1], second[0]]);
        steps.push(seen());
        fails(() => world.insertBatch(all, A()), "despawned", /insert a batch/);
        world.despawnBatch(world.query(read(B)).map(([, entity]) => entity));
        return [...steps, seen(), all.map((entity) => world.isAlive(entity))];
      };
      const [A, B] = [counter("A"), counter("B")];
      for (const type of [A, B]) world.addObserver(Add(type), ({ value }) => log(value.n));
      const quiet = play(counter("C"), counter("D"));
      equal(quiet.slice(0, 3), [
        ["3=2,4=2,0=1,1=1,2=1", "3=3,4=3,0=4,1=4,2=4"],
        ["", "3=3,4=3,0=4,1=4,2=4"],
        ["", "2=4,4=3,0=4"],
      ]);
      equal(play(A, B), quiet);
      logged(..."1112323444");
    },
  },
  {
    name: "resources are inserted, kept if new, and removed",
    run({ world, equal }) {
      const Score = defineResource({ ...named("Score"), fields: { points: field.u32() } });
      world.run(({ commands }) => {
        commands.insertResource(Score({ points: 1 }));
        commands.insertResourceIfNew(Score({ points: 2 }));
      });
      equal(world.resource(Score), { points: 1 });
      world.removeResource(Score);
      equal(world.resource(Score) ?? "none", "none");
    },
  },
  {
    name: "only exclusive code changes the world directly, and commands expire with their run",
    run({ world, fails }) {
      const kept = world.run(({ commands }) => {
        fails(
          () => world.trigger(defineEvent(named("Ping"))()),
          "access",
          /directly inside a system. Use its commands/,
        );
        return commands;
      });
      fails(() => kept.runSchedule("x"), "access", /Cannot use commands: a system has returned/);
    },
  },
  {
    name: "a throw in code that is called directly reaches the caller, and its commands and ids are dropped",
    run({ world, equal, fails }) {
      const A = counter("A");
      let made: ReturnType<typeof world.spawn> | null = null;
      const own = Object.assign(new Error("mine"), { code: "own" });
      fails(
        () =>
          world.run(({ commands }) => {
            made = commands.spawn(A());
            throw own;
          }),
        "own",
        /^mine$/,
      );
      equal([world.status(made), world.query(read(A))], ["despawned", []]);
    },
  },
  {
    name: "each form of batch insert does what its single form does, in bulk, with observers and with a function",
    run({ world, equal, fails }) {
      const forms = [["insertBatch", 9], ["tryInsertBatch", 9], ["insertBatchIfNew", 1], [
        "tryInsertBatchIfNew",
        1,
      ]] as const;
      for (const way of ["bulk", "observed", "function"]) {
        const [A, B] = [counter("A"), counter("B")];
        if (way === "observed") world.addObserver(Add(B), () => {});
        const bundle = way === "function" ? () => [A({ n: 9 }), B({ n: 2 })] : [A({ n: 9 }), B({ n: 2 })];
        const results = forms.map(([form]) => {
          const [living, dead] = [world.spawnBatch(2, A({ n: 1 })), world.spawn()];
          world.entity(dead).despawn();
          const isTry = form.startsWith("try");
          if (!isTry && way !== "function") {
            const before = world.hash();
            fails(() => world[form]([...living, dead], bundle), "despawned", /insert a batch/);
            if (world.hash() !== before) return "a failed batch changed the world";
          }
          world.run(({ commands }) => commands[form](isTry ? [...living, dead] : living, bundle));
          return living.map((entity) => [world.get(entity, A)!.n, world.get(entity, B)?.n]);
        });
        equal([way, results], [way, forms.map(([, n]) => [[n, 2], [n, 2]])]);
      }
    },
  },
  {
    name: "a despawn that keeps the id does all that a despawn does, and the id can be spawned again",
    warnings: [/^Cannot despawn: entity \d+ has been despawned$/],
    *run(harness) {
      const { world, log, logged, equal, fails } = harness;
      const [T, A, Ping] = [traced(harness, "T"), counter("A"), defineEvent(named("Ping"))];
      const Likes = defineRelationship({ ...named("Likes"), inverse: named("LikedBy") });
      const parent = world.spawn();
      const boat = world.entity(world.spawn(T(), ChildOf({ parent }), children([]), related(Likes, [])));
      logged("T add hook 0", "T add observer 0", "T insert hook 0", "T insert observer 0");
      const [[child], [fan]] = [world.related(boat.id), world.related(boat.id, Likes)];
      const routines = [
        boat.observe(Ping, () => log("observed")),
        boat.startCoroutine(function* () {
          yield;
          log("resumed");
        }),
      ];
      boat.despawnKeepingId().despawnKeepingId();
      logged(...["despawn", "replace", "remove"].flatMap((phase) => [`T ${phase} observer 0`, `T ${phase} hook 0`]));
      equal([boat.id, child, ...routines].map((it) => world.status(it)), [
        "not-spawned",
        "despawned",
        "despawned",
        "despawned",
      ]);
      equal([world.related(parent), world.has(fan, Likes), world.spawnBatch(5, []).includes(boat.id)], [
        [],
        false,
        false,
      ]);
      fails(() => boat.insert(A()), "not-spawned", /is not spawned yet/);
      world.run(({ commands }) =>
        void commands.entity(boat.id).spawn(A({ n: 1 })).despawnKeepingId().spawn(A({ n: 2 }))
      );
      world.trigger(Ping(), boat.id);
      yield;
      logged();
      equal(world.query(read(A)), [[{ n: 2 }, boat.id]]);
      boat.despawnKeepingId().despawn();
      equal(world.status(boat.despawnKeepingId().id), "despawned");
    },
  },
];
