/** Tests a server with several rooms, late joiners, the time limits on absent players and empty rooms, and shutdown. */
import assert from "node:assert/strict";
import { once } from "node:events";
import { connect } from "node:net";
import { join } from "node:path";
import { maskOf } from "../../../engine/protocol/mod.ts";
import { SERVER_LIMITS } from "../../../runtime/server/limits.ts";
import { Client, request, serve } from "./client.ts";
import { modFiles, TANK, tiledMap } from "./fixtures.ts";
import { ManualScheduler } from "./manual_scheduler.ts";

/** Clients cannot answer pings while a test skips time, so such a test turns the heartbeat off. */
const NO_HEARTBEAT = { pingMs: Infinity };

const open = async (server: { url: string }, code: string, headers = {}) =>
  (await request(server, `/r/${code}/`, headers, "PUT")).status;
const running = (client: Client) => client.room!.mods.map(({ id }) => id);

Deno.test("rooms", async (t) => {
  await using server = await serve({ "map.json": tiledMap(TANK) }, { data: "data" });
  assert.deepEqual(await Promise.all([open(server, "BCDFG"), open(server, "BCDFG")]).then((it) => it.sort()), [
    201,
    409,
  ]);
  await using main = await Client.join(server, "Main");
  await using side = await Client.join(server, "Side", "/r/BCDFG/ws");

  await t.step("each has its own players, map, pack and match", async () => {
    const change = JSON.stringify({ type: "switchPack", pack: "duel" });
    assert.equal((await request(server, "/r/BCDFG/library/change", {}, "POST", change)).status, 200);
    const map = side.last("maps")!.maps[1].id;
    side.send({ type: "setMap", map });
    await side.startWithoutBots();
    await main.settled();
    assert.deepEqual([side.welcome.code, side.names, side.room!.pack, side.round!.map.id], [
      "BCDFG",
      ["Side"],
      "Duel",
      map,
    ]);
    assert.deepEqual([main.welcome.code, main.names, main.room!.pack, main.round], [
      "MAIN",
      ["Main", "Barnacle"],
      "Classic",
      null,
    ]);
    assert.ok(running(main).includes("kraken") && !running(side).includes("kraken"));
  });

  await t.step("each serves the files and the replays of its own round", async () => {
    await main.startWithoutBots();
    const icon = `assets/${encodeURIComponent(main.round!.images.find((id) => id.startsWith("kraken:"))!)}`;
    const paths = [`/${icon}`, `/r/BCDFG/${icon}`, "/r/BCDFG/replay?round=1", "/r/BCDFG/replay?round=2"];
    const replies = await Promise.all(paths.map((path) => request(server, path)));
    assert.deepEqual(replies.map(({ status }) => status), [200, 404, 200, 404]);
  });

  await t.step("a token is good only in its own room", async () => {
    await using stray = await Client.connect(server, `/ws?token=${side.welcome.token}`);
    assert.deepEqual(stray.room!.watchers, [stray.welcome.client]);
  });

  await t.step("a code may be typed loosely, and a wrong one finds nothing", async () => {
    for (const [path, location] of [["/r/bcdfg", "/r/BCDFG/"], ["/r/bcd-fg/", "/r/BCDFG/"], ["/r/main/", "/"]]) {
      assert.equal((await request(server, path)).headers.location, location);
    }
    const [found, missing] = [await request(server, "/r/BCDFG/"), await request(server, "/r/ZZZZZ/")];
    assert.deepEqual([found.status, missing.status, missing.body], [200, 404, found.body]);
    assert.match(`${found.headers["content-security-policy"]}`, /script-src 'self'/);
    assert.equal((await new Client(new URL("/r/ZZZZZ/ws", server.url)).closed).reason, "noRoom");
    for (const code of ["MAIN", "bcdfh", "AEIOU", "BCDFGH", "%2F"]) assert.equal(await open(server, code), 400, code);
  });
});

Deno.test("rooms are limited, in all and for each visitor, and an empty one is freed", async () => {
  const hostKey = crypto.randomUUID();
  const limits = { rooms: 4, roomsPerAddress: 1, ...NO_HEARTBEAT };
  const scheduler = new ManualScheduler();
  await using server = await serve({}, { publicUrl: "http://pool.test", hostKey, scheduler }, limits);
  const from = (address: string) => ({ "X-Forwarded-For": address });
  const clients: Client[] = [];
  for (
    const [code, headers, status] of [
      ["BBBBB", from("192.0.2.1"), 201],
      ["CCCCC", from("192.0.2.9, 192.0.2.1"), 429],
      ["CCCCC", { ...from("192.0.2.1"), Authorization: `Bearer ${hostKey}` }, 201],
      ["DDDDD", from("192.0.2.2"), 201],
      ["FFFFF", from("192.0.2.3"), 503],
    ] as const
  ) {
    assert.equal(await open(server, code, headers), status, code);
    if (status === 201) clients.push(await Client.join(server, "Player", `/r/${code}/ws`));
  }
  assert.equal(clients[0].welcome.joinUrl, "http://pool.test/r/BBBBB/");
  await clients[0].startWithoutBots();
  await clients[0][Symbol.asyncDispose]();
  await scheduler.untilScheduled(SERVER_LIMITS.reconnectMs);
  scheduler.advance(SERVER_LIMITS.reconnectMs + SERVER_LIMITS.emptyRoomMs - 1);
  assert.equal((await request(server, "/r/BBBBB/")).status, 200);
  scheduler.advance(1);
  assert.equal((await request(server, "/r/BBBBB/")).status, 404);
  for (const path of ["/", "/r/CCCCC/"]) assert.equal((await request(server, path)).status, 200);
  assert.equal(await open(server, "FFFFF", from("192.0.2.1")), 201);
});

Deno.test("someone who joins a round between other people", async (t) => {
  await using server = await serve({ "map.json": tiledMap(TANK) }, { publicUrl: "http://pool.test" });
  await using first = await Client.join(server, "First");
  await using second = await Client.join(server, "Second");
  const seats = () => first.room!.seats.map(({ name }) => name);
  await first.startWithoutBots();

  for (const client of [first, second]) client.send({ type: "pause", paused: true });
  await first.until(() => first.room!.paused);
  await using third = await Client.join(server, "Third");
  await t.step("gets a fish during the countdown", async () => {
    await first.settled();
    assert.deepEqual(seats(), ["First", "Second", "Third"]);
  });

  await first.playing();
  await using late = await Client.join(server, "Late");
  await t.step("watches after that, and cannot end the round", async () => {
    late.send({ type: "buttons", slot: 0, mask: maskOf("down") }, { type: "start", after: 1 }, { type: "lobby" });
    await late.until(() => late.frame);
    await late.ticks(10);
    assert.deepEqual([late.round!.number, late.frame!.fish.map(({ pose }) => pose)], [1, ["idle", "idle", "idle"]]);
  });

  await t.step("is shown a paused round", async () => {
    third.send({ type: "pause", paused: true });
    await first.until(() => first.room!.paused);
    await using watcher = await Client.connect(server);
    watcher.send({ type: "ready", round: 1 });
    assert.equal((await watcher.until(() => watcher.frame)).fish.length, 3);
  });

  await t.step("plays in the next round, which leaves out whoever is away", async () => {
    await third[Symbol.asyncDispose]();
    await first.until(() => first.room!.players[2].away);
    first.send({ type: "start", after: 1 });
    await first.settled();
    assert.deepEqual(seats(), ["First", "Second", "Late"]);
  });
});

Deno.test("a disconnected player keeps their fish", async (t) => {
  const scheduler = new ManualScheduler();
  await using server = await serve({ "map.json": tiledMap(TANK) }, { scheduler }, NO_HEARTBEAT);
  await using first = await Client.join(server, "First");
  await using second = await Client.join(server, "Second");
  await first.startWithoutBots();
  await first.playing();
  await using back = await Client.connect(server, `/ws?token=${second.welcome.token}`);

  await t.step("and may reconnect before the old connection is known to be dead", async () => {
    assert.equal((await second.closed).reason, "replaced");
    scheduler.advance(SERVER_LIMITS.reconnectMs);
    back.send({ type: "buttons", slot: 0, mask: maskOf("down") });
    await first.until(() => first.fish(1)!.pose === "crouch");
    await first.ticks(10);
    assert.deepEqual(first.room!.players.map(({ away }) => away), [false, false]);
  });

  await t.step("until the time to reconnect has passed", async () => {
    back.socket.terminate();
    await first.until(() => first.room!.players[1].away);
    scheduler.advance(SERVER_LIMITS.reconnectMs - 1);
    await first.settled();
    assert.deepEqual(first.names, ["First", "Second"]);
    scheduler.advance(1);
    await first.until(() => first.names.join() === "First" && first.frame!.round.winner === 0);
  });
});

Deno.test("closing disconnects every client, and saves what mods have stored", async () => {
  const files = modFiles("counter", 'mod.storage.set("rounds", Number(mod.storage.get("rounds") ?? 0) + 1);');
  await using server = await serve(files, { data: "data", mods: ["counter"] });
  await using client = await Client.join(server, "Player");
  await client.startWithoutBots();
  client.send({ type: "start", after: 1 });
  await client.until(() => client.round!.number === 2);
  await server.close();
  assert.deepEqual(await client.closed, { code: 1001, reason: "stopped" });
  assert.deepEqual(JSON.parse(Deno.readTextFileSync(join(server.folder, "data/storage/counter.json"))).values, {
    rounds: 2,
  });
});

Deno.test("a closing server answers no request, though it still waits for a client's close frame", async () => {
  await using server = await serve();
  await using slow = await Client.connect(server);
  slow.socket.pause();
  const page = connect(Number(new URL(server.url).port), "127.0.0.1").on("error", () => {});
  let answer = "";
  const gone = new Promise((done) => page.on("data", (data) => answer += data).on("close", done));
  await once(page, "connect");
  // A request that has begun to arrive makes the connection a busy one, which is not closed as idle.
  page.write("GET / HTTP/1.1\r\nHost: localhost\r\n");
  await request(server, "/healthz");

  await using other = await Client.connect(server);
  const closing = server.close();
  assert.equal((await other.closed).reason, "stopped");
  page.write("Connection: close\r\n\r\n");
  await gone;
  assert.equal(answer, "");
  slow.socket.resume();
  await closing;
});
