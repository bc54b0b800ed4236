/** Tests one room over real connections: joining, input, pausing, reconnecting and mods' logs. */
import assert from "node:assert/strict";
import { maskOf } from "../../../engine/protocol/mod.ts";
import { Client, serve } from "./client.ts";
import { LEDGE, modFiles, TANK, tiledMap } from "./fixtures.ts";

Deno.test("a lobby holds eight, and bots make way for people", async () => {
  await using server = await serve();
  await using watcher = await Client.connect(server);
  watcher.send({ type: "addBot" }, { type: "start", after: 0 });
  await watcher.settled();
  assert.deepEqual([watcher.names, watcher.round], [["Barnacle"], null]);

  await using host = await Client.join(server, "Host");
  const map = host.last("maps")!.maps[1].id;
  host.send({ type: "setBot", player: 1, skill: "hard" }, { type: "setMap", map }, {
    type: "setMap",
    map: "../deno.json",
  });
  for (let i = 0; i < 9; i++) host.send({ type: "addBot" });
  await host.settled();
  assert.equal(host.room!.map, map);
  assert.deepEqual(host.room!.players.map(({ bot }) => bot), [null, ...Array(7).fill("hard")]);

  await using visitor = await Client.connect(server);
  for (const client of [host, visitor]) {
    for (const slot of [0, 1, 2, 3]) client.send({ type: "join", slot, look: {} });
    await client.settled();
  }
  assert.deepEqual(visitor.room!.players.map(({ bot }) => bot), Array(8).fill(null));
  assert.equal(new Set(visitor.room!.players.map(({ color }) => color)).size, 8);
  watcher.send({ type: "join", slot: 0, look: {} });
  assert.equal((await watcher.until(() => watcher.last("notice"))).title, "The pool is full");
});

Deno.test("in a round", async (t) => {
  await using server = await serve({ "map.json": tiledMap(TANK) });
  await using first = await Client.join(server, "First");
  await first.startWithoutBots();
  await first.playing();
  await using second = await Client.join(server, "Second");

  await t.step("a newcomer gets a fish at once if only one person is playing", async () => {
    await second.until(() => second.fish(1)?.pose === "idle");
    assert.deepEqual(second.room!.seats.map(({ name }) => name), ["First", "Second"]);
    assert.equal(second.round!.number, 1);
  });

  await t.step("a tap shorter than a tick is not lost, and moves only the sender's fish", async () => {
    const jump = maskOf("jump");
    second.send({ type: "buttons", slot: 1, mask: jump });
    second.send({ type: "buttons", slot: 0, mask: jump }, { type: "buttons", slot: 0, mask: 0 });
    const jumpers = () =>
      first.effects.flatMap((effect) => effect.kind === "fish" && effect.action === "jump" ? [effect.seat] : []);
    await first.until(() => jumpers().length);
    await first.ticks(10);
    assert.deepEqual(jumpers(), [1]);
  });

  await t.step("the clock stops only while everyone pauses", async () => {
    first.send({ type: "pause", paused: true });
    await first.settled();
    await first.ticks(5);
    second.send({ type: "pause", paused: true });
    await first.until(() => first.room!.paused);
    const { tick } = first.frame!;
    await Client.connect(server).then((passerBy) => passerBy[Symbol.asyncDispose]());
    await first.settled();
    assert.equal(first.frame!.tick, tick);
    first.send({ type: "pause", paused: false });
    await first.ticks(5);
  });

  await t.step("a dropped client has its buttons released, and its token gets the fish back", async () => {
    const { token, client } = second.last("welcome")!;
    second.send({ type: "buttons", slot: 0, mask: maskOf("down") });
    await first.until(() => first.fish(1)!.pose === "crouch");
    second.socket.terminate();
    await first.until(() => first.room!.players[1].away && first.fish(1)!.pose === "idle");
    await using back = await Client.connect(server, `/ws?token=${token}`);
    assert.equal(back.last("welcome")!.client, client);
    back.send({ type: "leave", slot: 0 });
    await first.until(() => first.frame!.round.winner === 0 && first.room!.players[0].wins === 1);
  });

  await t.step("with nobody there the clock stops, and the next person starts afresh against a bot", async () => {
    await using next = await Client.connect(server);
    first.socket.terminate();
    await next.until(() => next.room!.paused);
    next.send({ type: "join", slot: 0, look: {} });
    await next.settled();
    assert.deepEqual([next.names, next.round], [["Player 1", "Barnacle"], null]);
  });
});

Deno.test("a round waits only a moment for a screen that is not ready, and two calls for a rematch give one", async () => {
  await using server = await serve({ "map.json": tiledMap(LEDGE) });
  await using first = await Client.join(server, "First");
  await using second = await Client.join(server, "Second");
  await first.startWithoutBots();
  for (const client of [first, second]) {
    client.send({ type: "start", after: 1 });
    await client.settled();
  }
  assert.equal(second.round!.number, 2);
});

Deno.test("mods' logs, refusals and stops are printed as plain text, and a stop is announced", async () => {
  await using server = await serve({
    ...modFiles("broken", "this is not TypeScript"),
    ...modFiles(
      "loud",
      'mod.addSystem({ name: "a", stage: "startup", run() { console.log("\\x1b[2Jhi\\nthere"); } });',
    ),
    ...modFiles("stuck", 'mod.addSystem({ name: "a", stage: "update", run() { for (;;); } });'),
  }, { mods: ["."] });
  assert.match(server.log.join("\n"), /error: Cannot load mod "broken"/);

  await using client = await Client.join(server, "Player");
  await client.startWithoutBots();
  assert.match((await client.until(() => client.last("notice"))).text, /stuck.*fuel/s);
  await client.until(() => client.room!.mods.some(({ id, state }) => id === "stuck" && state === "stopped"));
  await client.ticks(5);
  assert.ok(server.log.includes("[loud] \\u001b[2Jhi\n  there"));
  assert.match(server.log.at(-1)!, /^error: .*stuck/);
});

Deno.test("a client that stops reading has frames skipped rather than queued, and delays nobody", async () => {
  // Frames are large only if they keep bringing long strings that the codec has not just seen.
  const crowd = `const images = Array.from({ length: 600 }, (_, i) => "é".repeat(260) + i);
  mod.startCoroutine(function* ({ commands }) {
    for (;;) {
      yield sdk.ticks(6);
      for (const image of images) commands.spawn(sdk.Sprite({ image }), sdk.Lifetime({ seconds: 0.1 }));
    }
  });`;
  await using server = await serve({ "map.json": tiledMap(TANK), ...modFiles("crowd", crowd) }, { mods: ["crowd"] });
  await using player = await Client.join(server, "Player");
  await using slow = await Client.connect(server);
  slow.socket.pause();
  let [sent, received] = [0, 0];
  player.socket.on("message", (data: Buffer) => sent += data.length);
  slow.socket.on("message", (data: Buffer) => received += data.length);
  await player.startWithoutBots();
  // The system's own socket buffers take several megabytes before the server has to hold anything.
  await player.until(() => sent > 16e6);
  const { tick } = player.frame!;
  slow.socket.resume();
  await slow.until(() => slow.frame && slow.frame.tick > tick);
  assert.ok(received < 12e6, `${received} bytes were waiting`);
});
