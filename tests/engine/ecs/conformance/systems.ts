/** Conformance cases for systems: one-shot systems, ordering, run conditions, schedules, resources and snapshots. */
import {
  defineComponent,
  defineResource,
  exists,
  field,
  optional,
  query,
  read,
  type SystemId,
  World,
  write,
} from "@rockpool/sdk";
import { type ConformanceCase, counter, named } from "./harness.ts";

export const systems: ConformanceCase[] = [
  {
    name: "rule 34: a one-shot system keeps local state, flushes, and refuses re-entry and unknown ids",
    run({ world, equal, fails }) {
      const A = counter("A");
      const add = world.registerSystem({
        local: () => ({ sum: 0 }),
        run: ({ local, commands }, { n }: { n: number }) => (commands.spawn(A({ n })), [local.sum += n]),
      });
      equal([world.runSystem(add, { n: 2 }), world.runSystem(add, { n: 3 }), world.query(read(A)).length], [
        [2],
        [5],
        2,
      ]);
      const again: SystemId = world.registerSystem({
        name: "again",
        exclusive: true,
        run: ({ world }) => world.runSystem(again),
      });
      fails(() => world.runSystem(again), "cycle", /Cannot run one-shot system "again": it is already running/);
      world.entity(add).despawn();
      fails(() => world.runSystem(add, { n: 1 }), "missing", /not a registered one-shot system/);
    },
  },
  {
    name: "a component holds a one-shot system as a callback",
    run({ world, log, logged }) {
      const Button = defineComponent({ ...named("Button"), fields: { onPress: field.system<string>() } });
      world.spawn(Button({ onPress: world.registerSystem((_context, who: string) => log("pressed by", who)) }));
      world.run({
        queries: { buttons: query(read(Button)) },
        run: ({ buttons, commands }) => buttons.each(({ onPress }) => commands.runSystem(onPress!, "a crab")),
      });
      logged("pressed by a crab");
    },
  },
  {
    name: "stages run in order, and before and after override the order of addition",
    *run({ world, log, logged }) {
      const add = (name: string, options: object = {}) => world.addSystem({ name, ...options, run: () => log(name) });
      for (const stage of ["postUpdate", "preUpdate", "first"]) add(stage, { stage });
      add("c", { after: ["b", "absent-mod/x"] });
      add("d");
      add("b");
      add("a", { before: "b" });
      yield;
      logged("first", "preUpdate", "a", "b", "c", "d", "postUpdate");
    },
  },
  {
    name: "a cycle in the order is listed, and a misspelt name is reported",
    *run({ world, log, logged, fails }) {
      const add = (name: string, options: object) => world.addSystem({ name, ...options, run() {} });
      add("a", { before: "b" });
      add("b", { before: "c" });
      fails(() => add("c", { before: "a" }), "cycle", /\ba → (\w+\/)?b → (\w+\/)?c → (\w+\/)?a$/);
      fails(() => add("a", {}), "invalid", /another system has that name/);
      fails(() => add("e", { stage: "Update" }), "invalid", /no stage "Update". Use startup, first/);
      fails(() => add("e", { querys: {} }), "invalid", /no option "querys"/);
      world.setErrorHandler(({ error }) => log(error.message.replace(/"\w+\//, '"')));
      yield;
      logged('Cannot order system "b" against "c": there is no such system');
    },
  },
  {
    name: "run conditions, and named schedules",
    *run({ world, log, logged, fails }) {
      const [A, R] = [counter("A"), defineResource(named("R"))];
      world.addSystem({
        name: "gated",
        runIf: [exists(A), exists(R), ({ time }) => time.tick % 2 === 1],
        run: ({ time }) => log(time.tick),
      });
      yield;
      world.spawn(A());
      world.insertResource(R());
      for (let tick = 0; tick < 4; tick++) yield;
      logged("3", "5");
      world.addSystem({
        name: "count",
        schedule: "tide",
        after: "rise",
        queries: { q: query(read(A)) },
        run: ({ q }) => log(q.count()),
      });
      world.addSystem({ name: "rise", schedule: "tide", run: ({ commands }) => void commands.spawn(A()) });
      yield;
      logged();
      world.run(({ commands }) => (commands.runSchedule("tide"), commands.runSchedule("tide")));
      logged("2", "3");
      fails(() => world.runSchedule("ebb"), "missing", /"ebb": it has no systems/);
      fails(() => world.runSchedule("update"), "invalid", /only as part of a tick/);
    },
  },
  {
    name: "resources are read and written by declaration, and may be optional",
    run({ world, equal, fails }) {
      const Score = defineResource({ ...named("Score"), fields: { names: field.list(field.string()) } });
      equal(world.run({ resources: { score: optional(read(Score)) }, run: ({ score }) => score ?? "none" }), "none");
      const add = () =>
        world.run({ resources: { score: write(Score) }, run: ({ score }) => score.names = [...score.names, "x"] });
      fails(add, "missing", /Cannot give Score .* Insert it first, or declare it optional/);
      world.insertResource(Score());
      add();
      add();
      equal(world.resource(Score), { names: ["x", "x"] });
    },
  },
  {
    name: "a separate World is snapshotted, restored and hashed",
    run({ equal }) {
      const A = counter("A");
      const world = new World({ seed: 3 });
      world.addSystem({
        name: "grow",
        local: () => ({ made: 0 }),
        run: ({ commands, random, local }) => void commands.spawn(A({ n: random.int(0, 99) + 100 * local.made++ })),
      });
      world.step();
      const [snapshot, before] = [world.snapshot(), world.hash()];
      const playOn = () => (world.step(), world.step(), [world.hash(), world.query(read(A))]);
      const future = playOn();
      world.restore(snapshot);
      equal([world.hash(), future[0] === before, playOn()], [before, false, future]);
    },
  },
];
