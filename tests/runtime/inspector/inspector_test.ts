/** Tests the inspector's requests and reports over a real connection. */
import assert from "node:assert/strict";
import { Children, Transform } from "../../../sdk/mod.ts";
import { Client } from "../server/client.ts";
import { ENTITIES, hostToy } from "./toy_server.ts";

const KNOBS = "01KCXW5Q3M8T0V6R2N9B4D7F01";

const toy = (speed: number) =>
  `const { field } = sdk;
  const Knobs = sdk.defineComponent({ id: "${KNOBS}", name: "Knobs", fields: {
    size: field.u8(1), on: field.bool(), mood: field.enum(["calm", "cross"]), note: field.string(),
    friend: field.entity(), path: field.list(field.f64()) } });
  mod.spawn(Knobs(), sdk.Transform({ x: 50, y: 60 }), sdk.Sprite({ image: "icon.svg" }), sdk.Collider.circle(9),
    sdk.children([sdk.Transform({ x: 100 }), sdk.Collider.circle(20), sdk.Sprite({ image: "icon.svg" })]));
  mod.addSystem({ name: "drift", queries: { all: sdk.query(sdk.write(sdk.Transform), sdk.read(Knobs)) },
    run({ all, time }) {
      all.each((at) => void (at.x += ${speed}));
      if (time.tick === 3) console.log("speed ${speed}");
    } });
  mod.addSystem({ name: "slip", run({ time }) { if (time.tick === 5) throw new Error("slipped"); } });`;

Deno.test("the inspector, over a real connection", async (t) => {
  await using it = await hostToy(toy(0.5));
  const { client, ask, until, field } = it;
  const xs = () => client.frame!.sprites.map(({ x }) => x).sort((a, b) => a - b);
  let [parent, child, end] = [0, 0, 0];

  await t.step("sends no reports and ignores requests until it is opened", async () => {
    ask({ do: "hold", held: true }, { do: "seek", tick: 0 });
    await client.until(() => client.frame!.tick > 40);
    assert.deepEqual(it.reports(), []);
  });

  await t.step("has the log from before it was opened, with the source of a throw", async () => {
    it.look(ENTITIES, true);
    await until(() => it.log().length > 0);
    assert.deepEqual(it.log().map(({ tick, mod, level }) => [tick, mod, level]), [[3, "toy", "info"], [
      5,
      "toy",
      "error",
    ]]);
    assert.match(it.log()[1].text, /slipped\n {2}at main\.ts:14:/);
    assert.match(it.log()[1].excerpt!.lines[2], /throw new Error/);
  });

  await t.step("measures each system against the limits", async () => {
    const { routines, mods, limits } = (await until(({ usage }) => usage?.routines.length ? usage : undefined))!;
    const drift = routines.find(({ label }) => label === 'system "drift"')!;
    assert.deepEqual([drift.mod, drift.calls, limits.entities], ["toy", 1, 20_000]);
    assert.ok(drift.fuel > 0);
    const { fuel, entities, memory } = mods.find(({ id }) => id === "toy")!;
    assert.deepEqual([fuel >= drift.fuel, entities, memory > 0], [true, 2, true]);
  });

  await t.step("slows, pauses and steps the round for everyone", async () => {
    ask({ do: "speed", speed: 0.25 });
    await client.until(() => client.room!.speed === 0.25);
    end = await it.hold() + 2;
    assert.equal(client.room!.paused, true);
    ask({ do: "step", by: 1 }, { do: "step", by: 1 });
    await until(({ time }) => time!.end === end);
    assert.deepEqual([client.frame!.tick, xs()], [end, [50 + end / 2, 150 + end / 2]]);
  });

  await t.step("picks a child in the scene, and opens the tree down to it", async () => {
    ask({ do: "pick", x: 150 + end / 2, y: 42 });
    const selected = await until(({ selected }) => selected);
    [child, [parent]] = [selected.entity, selected.ancestors];
    const { tree, reveal } = it.state();
    assert.deepEqual([tree!.rows[reveal!].entity, tree!.rows[reveal!].depth], [child, 2]);
    assert.deepEqual(tree!.rows.slice(0, 2).map(({ label }) => label), ["Game", "Hosta"]);
    const { outlines } = await until(({ outlines }) => outlines?.selected ? outlines : undefined);
    assert.deepEqual(outlines[0], { entity: child, kind: "solid", parts: [[20, 150 + end / 2, 60]] });
  });

  await t.step("edits every kind of field", async () => {
    const fields = { size: 7, on: true, mood: "cross", note: "<b>", friend: child, path: [1, 2.5] };
    ask({ do: "select", entity: parent }, { do: "edit", edit: { kind: "set", entity: parent, type: KNOBS, fields } });
    await until(() => field("Knobs", "size") === 7);
    assert.deepEqual(Object.keys(fields).map((name) => field("Knobs", name)), Object.values(fields));
    assert.equal(it.state().selected!.labels[child], "icon.svg");
  });

  await t.step("refuses an edit that makes no sense, and says why", async () => {
    const childOf = it.state().types!.find(({ name }) => name === "ChildOf")!.id;
    const cases = [
      [KNOBS, { size: 256 }, /Knobs\.size: it must be a whole number from 0 to 255/],
      [KNOBS, { colour: 1 }, /there is no such field/],
      [KNOBS.replace(/1$/, "2"), {}, /no such type/],
      [Children.id, { entities: [] }, /keeps it up to date/],
      [childOf, { parent: child }, /descendants/],
      [childOf, { parent }, /itself/],
      [childOf, { parent: 99_999 }, /there is no entity 99999/],
      [childOf, {}, /needs an entity/],
    ] as const;
    for (const [type, fields, why] of cases) {
      ask({ do: "edit", edit: { kind: "set", entity: parent, type, fields: structuredClone(fields) as never } });
      await until(({ refusal }) => why.test(refusal ?? ""));
    }
    ask({ do: "edit", edit: { kind: "despawn", entity: 1 } });
    await until(({ refusal }) => refusal?.includes("holds the resources"));
  });

  await t.step("shows a move at once, children too, and leaves an orphan where it is", async () => {
    ask({ do: "edit", edit: { kind: "set", entity: parent, type: Transform.id, fields: { x: 10 } } });
    await client.until(() => xs()[0] === 10);
    assert.deepEqual(xs(), [10, 110]);
    const childOf = it.state().types!.find(({ name }) => name === "ChildOf")!.id;
    ask({ do: "select", entity: child }, { do: "edit", edit: { kind: "remove", entity: child, type: childOf } });
    await until(({ selected }) => selected!.entity === child && selected!.ancestors.length === 0);
    assert.deepEqual([field("Transform", "x"), xs()], [110, [10, 110]]);
  });

  await t.step("goes back, and forward again through the edits", async () => {
    await it.seek(20);
    assert.deepEqual([xs(), it.state().time!.end], [[60, 160], end]);
    ask({ do: "step", by: -1 }, { do: "step", by: -1 }, { do: "step", by: 1 });
    await until(({ time }) => time!.tick === 19 && time!.goal === null);
    await it.seek(end);
    assert.deepEqual([xs(), it.state().time!.marks], [[10, 110], [{ tick: end, kind: "edit" }]]);
    assert.equal(it.log().length, 2);
  });

  await t.step("retries with an edit", async () => {
    await it.seek(20);
    it.save(toy(2));
    await client.until(() => client.last("reload")!.reloaded.length > 0);
    assert.deepEqual(xs(), [60, 160]);
    ask({ do: "retry" });
    await until(() => xs()[0] !== 60 && it.log()[0]?.text === "speed 2" && it.log().length === 2);
    assert.equal(client.frame!.tick, 20);
    assert.deepEqual(xs(), [90, 190]);
  });

  await t.step("edits a resource", async () => {
    it.look({ name: "resources", search: "RULES" });
    const [{ id: type }] = (await until(({ resources }) => resources)).values;
    ask({ do: "edit", edit: { kind: "set", entity: null, type, fields: { lives: 9 } } });
    await until(({ resources }) => resources!.values[0].fields[0].value === 9);
  });

  await t.step("plays on from the past when it is closed", async () => {
    ask({ do: "close" });
    await client.until(() => client.frame!.tick > 25);
    assert.deepEqual([client.room!.speed, client.room!.paused], [undefined, false]);
    const sent = it.reports().length;
    await client.ticks(20);
    assert.equal(it.reports().length, sent);
  });

  await t.step("disconnects a page that sends an invalid request, and then resumes the round", async () => {
    await using second = await Client.connect(it.server);
    second.send(
      { type: "inspect", request: { do: "look", panel: ENTITIES, outlines: false } },
      { type: "inspect", request: { do: "hold", held: true } },
    );
    await client.until(() => client.room!.paused);
    second.socket.send(JSON.stringify({ type: "inspect", request: { do: "speed", speed: 1000 } }));
    assert.equal((await second.closed).code, 1008);
    await client.until(() => !client.room!.paused);
  });

  await t.step("has no world in the lobby", async () => {
    it.look();
    await until(({ time }) => time!.tick > 25);
    client.send({ type: "lobby" });
    ask({ do: "step", by: 1 }, { do: "retry" }, { do: "pick", x: 0, y: 0 }, { do: "speed", speed: 0.5 });
    await until(({ time, tree }) => time === null && tree === null);
  });
});
