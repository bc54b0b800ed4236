/** Tests that saved mods, images and maps reach a running round, and that their errors reach only the host. */
import assert from "node:assert/strict";
import { join } from "node:path";
import { hostToy, toyFiles } from "../inspector/toy_server.ts";
import { Client, request } from "../server/client.ts";
import { TANK, tiledMap } from "../server/fixtures.ts";

const buoy = (x: number | string) => `mod.spawn(sdk.Transform({ x: ${x} }), sdk.Sprite({ image: "icon.svg" }));`;

Deno.test("saved files go into the running round", async (t) => {
  await using it = await hostToy(buoy(10));
  const { client, server } = it;
  const buoyAt = (x: number) => client.until(() => client.frame?.sprites.some((sprite) => sprite.x === x));
  const faultsCleared = () => client.until(() => it.faults().length === 0);
  await buoyAt(10);

  await t.step("a source", async () => {
    it.save(buoy(20));
    await buoyAt(20);
    await client.until(() => client.last("reload"));
    assert.deepEqual(client.last("reload"), { type: "reload", reloaded: ["toy"], faults: [] });
    assert.deepEqual([client.round!.number, client.frame!.sprites.length], [1, 1]);
  });

  await t.step(
    "a syntax error leaves the last good version running, and is sent to a host who connects later",
    async () => {
      it.save(`\t/* é */ ${buoy("30 +")}`);
      const { title, message, replaced, excerpt } = await client.until(() => it.faults()[0]);
      assert.deepEqual([title, replaced], ['The mod "toy" cannot load', true]);
      assert.match(message, /^Unexpected "}"\n {2}at main.ts:3:/);
      assert.deepEqual([excerpt!.path, excerpt!.from, excerpt!.lines[2][excerpt!.indent]], ["main.ts", 1, "}"]);
      await client.ticks(2);
      assert.equal(client.frame!.sprites[0].x, 20);
      await using latecomer = await Client.connect(server);
      assert.deepEqual((await latecomer.until(() => latecomer.last("reload"))).faults, it.faults());
      // Undoing the edit reloads nothing, and must still clear the fault.
      it.save(buoy(20));
      await faultsCleared();
    },
  );

  await t.step("a throw in set-up, and a broken manifest", async () => {
    it.save(`\n\nmod.spwan();`);
    assert.equal((await client.until(() => it.faults()[0])).excerpt?.line, 5);
    it.write("toy/mod.json", '{\n  "id": "toy"\n  "name": "Toy"\n}');
    const { excerpt, replaced } = await client.until(() => it.faults().find((it) => it.message.includes("mod.json")));
    assert.deepEqual([excerpt?.path, excerpt?.line, replaced], ["mod.json", 3, true]);
    it.save(buoy(40));
    it.write("toy/mod.json", toyFiles("")["toy/mod.json"]);
    await Promise.all([buoyAt(40), faultsCleared()]);
  });

  await t.step("a throw during play is shown until the code changes", async () => {
    it.save(`mod.addSystem({ name: "slip", run() {\nthrow new Error("<b>oops</b>"); } });`);
    const { excerpt } = await client.until(() => it.faults().find(({ title }) => title.endsWith("was stopped")));
    assert.equal(excerpt?.line, 4);
    it.save(buoy(50));
    await Promise.all([buoyAt(50), faultsCleared()]);
  });

  await t.step("an image gets a new URL", async () => {
    const { edition } = client.room!;
    it.write("toy/icon.svg", '<svg xmlns="http://www.w3.org/2000/svg" id="new"/>');
    await client.until(() => client.room!.edition !== edition && client.last("reload")!.reloaded[0] === "icon.svg");
    assert.match((await request(server, `/assets/toy:icon.svg?edition=${client.room!.edition}`)).body, /id="new"/);
  });

  await t.step("a folder that vanishes and comes back", async () => {
    Deno.renameSync(join(server.folder, "toy"), join(server.folder, "away"));
    assert.equal((await client.until(() => it.faults()[0])).replaced, true);
    await buoyAt(50);
    it.write("away/main.ts", toyFiles(buoy(60))["toy/main.ts"]);
    Deno.renameSync(join(server.folder, "away"), join(server.folder, "toy"));
    await Promise.all([buoyAt(60), faultsCleared()]);
    assert.deepEqual(client.room!.mods.filter(({ state }) => state !== "running"), []);
  });

  await t.step("an edited map keeps the fish in place, and a broken one changes nothing", async () => {
    client.send({ type: "buttons", slot: 0, mask: 2 });
    await client.until(() => client.fish(0)!.x > 250);
    it.write("map.json", tiledMap(TANK.with(1, "#.####...#")));
    await client.until(() => client.round!.terrain.rows[1] === "#.####...#");
    client.send({ type: "ready", round: 2 });
    assert.ok((await client.until(() => client.fish(0))).x > 250);

    it.write("map.json", '{\n"width": }');
    const { title, excerpt } = await client.until(() => it.faults()[0]);
    assert.deepEqual([title, excerpt?.line], ['The map "map" cannot load', 2]);
    client.send({ type: "start", after: 2 }, { type: "ready", round: 3 });
    await client.until(() => client.round!.number === 3 && client.frame);
    assert.equal(client.round!.terrain.rows[1], "#.####...#");
  });

  await t.step("a map that is saved while the round is paused is rerun up to the same tick", async () => {
    it.look();
    const tick = await it.hold();
    it.write("map.json", tiledMap(TANK));
    await client.until(() => client.round!.terrain.rows[1] === TANK[1] && client.frame?.tick === tick);
    assert.equal(client.round!.number, 3);
    await faultsCleared();
  });
});

Deno.test("a mod that is broken from the start joins the round once it is fixed, and brings its maps", async () => {
  await using it = await hostToy(buoy("+"), {}, { "toy/maps/pond.json": tiledMap(TANK) });
  const { client } = it;
  const maps = () => client.last("maps")!.maps.map(({ id }) => id);
  assert.deepEqual(it.faults().map(({ replaced, excerpt }) => [replaced, excerpt?.line]), [[false, 3]]);
  assert.ok(!maps().includes("toy/pond"));
  it.save(buoy(70));
  await client.until(() => client.frame?.sprites.some(({ x }) => x === 70) && maps().includes("toy/pond"));

  it.write("toy/maps/pond.json", "[");
  assert.match(
    (await client.until(() => it.faults().find(({ title }) => title.includes("map")))).message,
    /pond\.json/,
  );
  assert.ok(maps().includes("toy/pond"));
  Deno.removeSync(join(it.server.folder, "toy/maps/pond.json"));
  await client.until(() => !maps().includes("toy/pond") && it.faults().length === 0);
});

Deno.test("only the host receives faults, or can inspect", async () => {
  await using it = await hostToy(buoy(10), { publicUrl: "https://fish.example", hostKey: "sixteen-or-more-letters" });
  await using visitor = await Client.join(it.server, "Guest");
  assert.deepEqual([it.client.welcome.host, visitor.welcome.host], [true, false]);
  visitor.send(
    { type: "inspect", request: { do: "look", panel: { name: "log" }, outlines: true } },
    { type: "inspect", request: { do: "hold", held: true } },
  );
  await visitor.settled();
  it.look();
  it.save(buoy("+"));
  await it.until(({ time }) => time && it.faults().length > 0);
  await visitor.ticks(2);
  assert.deepEqual(visitor.messages.filter(({ type }) => type === "inspector" || type === "reload"), []);
});
