/**
 * A property test that applies random operations to a `World` and to a simple reference model, and compares the two.
 */
import assert from "node:assert/strict";
import * as fc from "fast-check";
import {
  added,
  changed,
  ChildOf,
  type Commands,
  defineComponent,
  Disabled,
  type Entity,
  field,
  has,
  query,
  read,
  removed,
  World,
  write,
} from "../../../mod.ts";

const fields = { n: field.i32(), text: field.string() };
const C = defineComponent({ id: "01KCY0M0DE100000000000000C", name: "C", fields });
const B = defineComponent({ id: "01KCY0M0DE100000000000000B", name: "B", fields, requires: [C({ n: 7, text: "7" })] });
const A = defineComponent({ id: "01KCY0M0DE100000000000000A", name: "A", fields });
const TYPES = { A, B, C };
type Name = keyof typeof TYPES;

/** An entity of the reference model, which uses plain objects and no tables. Entities are numbered in spawn order. */
interface ModelEntity {
  id: Entity;
  alive: boolean;
  disabled: boolean;
  values: Partial<Record<Name, number>>;
  parent?: number;
  children: number[];
  /** What happened to its A since the watching system last ran. */
  marks: { added?: boolean; changed?: boolean; removed?: boolean };
}

const name = fc.constantFrom<Name>("A", "B", "C");
const index = fc.nat(30);
const values = fc.uniqueArray(fc.tuple(name, fc.integer({ min: 0, max: 9 })), { selector: ([name]) => name });
const operation = fc.oneof(
  { weight: 3, arbitrary: fc.record({ op: fc.constant("spawn"), values }) },
  fc.record({ op: fc.constantFrom("insert", "insertIfNew"), index, values }),
  fc.record({ op: fc.constantFrom("remove", "retain"), index, names: fc.uniqueArray(name) }),
  fc.record({ op: fc.constantFrom("despawn", "clone", "toggle", "orphan"), index }),
  { weight: 2, arbitrary: fc.record({ op: fc.constant("link"), index, other: index }) },
  fc.record({ op: fc.constant("write"), above: fc.nat(9) }),
  fc.record({ op: fc.constantFrom("watch", "snapshot") }),
  fc.record({ op: fc.constant("restore"), index }),
);

function insert(model: ModelEntity, given: [Name, number][], ifNew: boolean) {
  const gaps: [Name, number][] = given.some(([name]) => name === "B") ? [["C", 7]] : [];
  for (const [name, n] of given) {
    if (ifNew && name in model.values) continue;
    if (name === "A") model.marks = { added: model.marks.added || !("A" in model.values), changed: true };
    model.values[name] = n;
  }
  for (const [name, n] of gaps) model.values[name] ??= n;
}

function remove(model: ModelEntity, names: Name[]) {
  if (names.includes("A") && "A" in model.values) model.marks = { removed: true };
  for (const name of names) delete model.values[name];
}

function link(models: ModelEntity[], child: number, parent: number | undefined) {
  const siblings = models[models[child].parent ?? -1]?.children;
  siblings?.splice(siblings.indexOf(child), 1);
  let above = parent;
  while (above !== undefined && above !== child) above = models[above].parent;
  const isValid = parent !== undefined && models[parent].alive && above === undefined;
  models[child].parent = isValid ? parent : undefined;
  if (isValid) models[parent].children.push(child);
}

function despawn(models: ModelEntity[], at: number) {
  link(models, at, undefined);
  models[at].alive = false;
  for (const child of [...models[at].children]) despawn(models, child);
}

function assertSame(world: World, models: ModelEntity[]) {
  for (const { id, alive, values, parent, children } of models) {
    assert.equal(world.isAlive(id), alive);
    for (const [name, type] of Object.entries(TYPES)) {
      const n = alive ? values[name as Name] : undefined;
      assert.deepEqual(world.get(id, type), n === undefined ? undefined : { n, text: `${n}` });
    }
    assert.equal(world.get(id, ChildOf)?.parent, alive ? models[parent ?? -1]?.id : undefined);
    assert.deepEqual(world.related(id), alive ? children.map((child) => models[child].id) : []);
  }
  const visible = models.filter((it) => it.alive && !it.disabled && "C" in it.values);
  const rows = world.query(read(C), has(B)).map(([c, b, id]) => [id, c.n, b]);
  assert.deepEqual(new Set(rows), new Set(visible.map(({ id, values }) => [id, values.C, "B" in values])));
}

Deno.test("random operations, direct and queued, agree with a plain model across snapshots", async () => {
  const steps = fc.array(fc.tuple(operation, fc.boolean()), { maxLength: 80, size: "max" });
  await fc.assert(
    fc.property(steps, (steps) => {
      const world = new World({ onWarning() {} });
      const watcher = world.registerSystem({
        queries: { added: query(added(A)), changed: query(changed(A)), removed: query(removed(A)) },
        run: ({ added, changed, removed }) => [added, changed, removed].map((it) => new Set([...it].flat())),
      });
      let models: ModelEntity[] = [];
      const saved: [ReturnType<World["snapshot"]>, ModelEntity[], string][] = [];
      const bundle = (given: [Name, number][]) => given.map(([name, n]) => TYPES[name]({ n, text: `${n}` }));
      const addModel = (id: Entity): ModelEntity => {
        assert.ok(models.every((model) => model.id !== id));
        models.push({ id, alive: true, disabled: false, values: {}, children: [], marks: {} });
        return models.at(-1)!;
      };

      for (const [step, queued] of steps) {
        const act = <T>(action: (commands: Commands) => T) =>
          queued ? world.run(({ commands }) => action(commands)) : action(world);
        const at = "index" in step ? step.index % models.length : NaN;
        const model = models[at];
        if (step.op === "spawn") insert(addModel(act((it) => it.spawn(bundle(step.values)))), step.values, false);
        else if (step.op === "snapshot") saved.push([world.snapshot(), structuredClone(models), world.hash()]);
        else if (step.op === "restore" && saved.length > 0) {
          const [snapshot, copy, hash] = saved[step.index % saved.length];
          world.restore(snapshot);
          models = structuredClone(copy);
          assert.equal(world.hash(), hash);
        } else if (step.op === "write") {
          world.run({
            queries: { all: query(write(A)) },
            run: ({ all }) => all.each((a) => a.n > step.above && (a.text = `${--a.n}`)),
          });
          for (const it of models) {
            if (!it.disabled && it.values.A! > step.above) it.values.A!--, it.marks.changed = true;
          }
        } else if (step.op === "watch") {
          const marked = (mark: keyof ModelEntity["marks"]) =>
            new Set(models.filter((it) => it.alive && !it.disabled && it.marks[mark]).map(({ id }) => id));
          assert.deepEqual(world.runSystem(watcher), [marked("added"), marked("changed"), marked("removed")]);
          for (const it of models) it.marks = {};
        } else if (model?.alive) {
          const entity = (it: Commands) => it.entity(model.id);
          if (step.op === "insert" || step.op === "insertIfNew") {
            act((it) => entity(it)[step.op](bundle(step.values)));
            insert(model, step.values, step.op === "insertIfNew");
          } else if (step.op === "remove") {
            act((it) => entity(it).remove(...step.names.map((name) => TYPES[name])));
            remove(model, step.names);
          } else if (step.op === "retain") {
            act((it) => entity(it).retain(Disabled, ...step.names.map((name) => TYPES[name])));
            const kept = step.names.includes("B") ? [...step.names, "C"] : step.names;
            remove(model, (["A", "B", "C"] as const).filter((name) => !kept.includes(name)));
            for (const child of [at, ...model.children]) link(models, child, undefined);
          } else if (step.op === "despawn") {
            act((it) => entity(it).despawn());
            despawn(models, at);
          } else if (step.op === "clone") {
            const copy = addModel(act((it) => entity(it).clone()));
            insert(copy, Object.entries(model.values) as [Name, number][], false);
            copy.disabled = model.disabled;
            link(models, models.length - 1, model.parent);
          } else if (step.op === "toggle") {
            act((it) => model.disabled ? entity(it).remove(Disabled) : entity(it).insert(Disabled()));
            model.disabled = !model.disabled;
          } else if (step.op === "orphan") {
            act((it) => entity(it).remove(ChildOf));
            link(models, at, undefined);
          } else if (step.op === "link") {
            act((it) => entity(it).insert(ChildOf({ parent: models[step.other % models.length].id })));
            link(models, at, step.other % models.length);
          }
        }
        assertSame(world, models);
      }
    }),
    { seed: 20261220, numRuns: 150 },
  );
});
