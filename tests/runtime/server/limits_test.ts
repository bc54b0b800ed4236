/**
 * Tests the server's limits on message size, message rate, connections and slow clients, and its handling of random
 * messages.
 */
import assert from "node:assert/strict";
import { once } from "node:events";
import { type AddressInfo, connect } from "node:net";
import * as fc from "fast-check";
// @ts-types="@types/ws"
import { WebSocket, WebSocketServer } from "ws";
import { ClientConnection } from "../../../runtime/server/client_connection.ts";
import { SERVER_LIMITS } from "../../../runtime/server/limits.ts";
import { clientMessages } from "../../support/client_messages.ts";
import { Client, request, serve } from "./client.ts";
import { TANK, tiledMap } from "./fixtures.ts";
import { ManualScheduler } from "./manual_scheduler.ts";

/** A raw TCP socket after the WebSocket handshake, which can send an incomplete frame. */
async function bareSocket(server: { url: string }) {
  const { port, host } = new URL(server.url);
  const socket = connect(Number(port), "127.0.0.1").on("error", () => {});
  const key = "Sec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==\r\nSec-WebSocket-Version: 13";
  socket.write(`GET /ws HTTP/1.1\r\nHost: ${host}\r\nConnection: Upgrade\r\nUpgrade: websocket\r\n${key}\r\n\r\n`);
  await once(socket, "data");
  return socket;
}

Deno.test("limits on what is sent", async (t) => {
  await using server = await serve({}, { data: "data" });

  await t.step("a large message is refused from its header, before any of it has come", async () => {
    const socket = await bareSocket(server);
    const chunks: Buffer[] = [];
    // A text frame of a gibibyte, and its mask.
    socket.on("data", (chunk: Buffer) => chunks.push(chunk)).write(Buffer.from("81ff000000004000000000000000", "hex"));
    await new Promise((closed) => socket.on("close", closed));
    assert.equal(Buffer.concat(chunks).subarray(-4).toString("hex"), `8802${(1009).toString(16).padStart(4, "0")}`);
  });

  await t.step("pings and pongs count towards the rate", async () => {
    for (const kind of ["ping", "pong"] as const) {
      const client = await Client.connect(server);
      const flood = setInterval(() => {
        for (let i = 0; i < 1000 && client.socket.readyState === client.socket.OPEN; i++) client.socket[kind]();
      });
      assert.deepEqual(await client.closed.finally(() => clearInterval(flood)), {
        code: 1008,
        reason: "Too many messages.",
      });
    }
  });

  await t.step("a large upload is refused unread", async () => {
    const { status, body } = await request(server, "/library/install", { "Content-Length": `${2 ** 30}` }, "POST");
    assert.deepEqual([status, body], [413, "That is too large. The limit is 64 MiB."]);
  });

  await t.step("a request that changes nothing is not passed on to the others", async () => {
    await using other = await Client.join(server, "Other");
    await using spammer = await Client.join(server, "Pest");
    await other.settled();
    const before = other.messages.length;
    for (let i = 0; i < 50; i++) spammer.send({ type: "lobby" });
    for (const client of [spammer, other]) await client.settled();
    assert.equal(other.messages.length, before);
  });
});

Deno.test("connections are limited in a room, from an address and in all, and the host can still get in", async () => {
  const hostKey = crypto.randomUUID();
  const limits = { connectionsPerAddress: 2, connectionsPerRoom: 3, connections: 5 };
  await using server = await serve({}, { publicUrl: "http://pool.test", hostKey }, limits);
  const from = (n: number) => ({ headers: { "X-Forwarded-For": `192.0.2.${n}` } });
  const host = { headers: { ...from(1).headers, Authorization: `Bearer ${hostKey}` } };
  for (const n of [1, 1]) await Client.connect(server, "/ws", from(n));
  await assert.rejects(Client.connect(server, "/ws", from(1)), /429/);
  await Client.connect(server, "/ws", from(2));
  await Client.connect(server, "/ws", host);
  assert.equal((await new Client(new URL("/ws", server.url), from(3)).closed).reason, "full");
  // The server may not have seen the rejected socket close yet, and no message tells a client when it has.
  while (!await Client.connect(server, "/ws", host).catch(() => null));
  await assert.rejects(Client.connect(server, "/ws", host), /503/);
});

Deno.test("a client that falls silent is sent no more frames, and is then dropped", async () => {
  const scheduler = new ManualScheduler();
  await using server = await serve({ "map.json": tiledMap(TANK) }, { scheduler });
  await using player = await Client.join(server, "Player");
  await player.startWithoutBots();
  await using silent = await Client.join(server, "Silent", "/ws", { autoPong: false });
  const heartbeats = async (count: number) => {
    for (let i = 0; i < count; i++) {
      scheduler.advance(SERVER_LIMITS.pingMs);
      // A pong without the ping's payload does not count as an answer.
      silent.socket.pong();
      // The player's first round trip delivers the server's ping, and the second delivers the answer.
      for (const client of [silent, player, player]) await client.settled();
    }
  };
  const { behind, drop } = SERVER_LIMITS.missedPings;
  // The first heartbeat sends the ping, and each later one counts it as missed.
  await heartbeats(1 + behind);
  await player.ticks(31);
  await heartbeats(drop - behind - 1);
  assert.equal(silent.socket.readyState, silent.socket.OPEN);
  scheduler.advance(SERVER_LIMITS.pingMs);
  await silent.closed;
  assert.ok(player.frame!.tick > (silent.frame?.tick ?? 0) + 30);
  await player.until(() => player.room!.players[1].away);
});

async function connectedPair() {
  const sockets = new WebSocketServer({ host: "127.0.0.1", port: 0 });
  await once(sockets, "listening");
  const client = new WebSocket(`ws://127.0.0.1:${(sockets.address() as AddressInfo).port}`).on("error", () => {});
  const [[peer, { socket }]] = await Promise.all([once(sockets, "connection"), once(client, "open")]);
  return {
    client,
    peer,
    connection: new ClientConnection(peer, socket, SERVER_LIMITS),
    async [Symbol.asyncDispose]() {
      client.terminate();
      await new Promise((closed) => sockets.close(closed));
    },
  };
}

Deno.test("data that piles up for a client marks it as behind, and then has it dropped", async () => {
  await using pair = await connectedPair();
  const { client, peer, connection } = pair;
  client.pause();
  const packet = new Uint8Array(256 * 1024);
  let [maxBuffered, wasBehind] = [0, false];
  for (let sent = 0; peer.readyState === peer.OPEN; sent++) {
    assert.ok(sent < 400, "It was never dropped.");
    [maxBuffered, wasBehind] = [Math.max(maxBuffered, peer.bufferedAmount), connection.behind];
    connection.send(packet);
  }
  assert.ok(wasBehind && maxBuffered < SERVER_LIMITS.unsentBytes.drop + 2 * packet.length);
});

Deno.test("text and bytes of every length arrive whole and in order, and before the close frame", async () => {
  await using pair = await connectedPair();
  const { client, connection } = pair;
  const received: (string | Uint8Array)[] = [];
  client.on("message", (data: Buffer, isBinary) => received.push(isBinary ? new Uint8Array(data) : data.toString()));
  const packets = [0, 1, 125, 126, 127, 65_535, 65_536, 200_000].flatMap((length) => [
    Uint8Array.from({ length }, (_, index) => index),
    "a".repeat(length),
    "é🐟".repeat(length >> 1),
  ]);
  for (const packet of packets) connection.send(packet);
  connection.close("kicked");
  connection.send("too late");
  assert.equal((await once(client, "close"))[0], 4001);
  assert.deepEqual(received, packets);
});

Deno.test("no order of valid messages from three clients breaks a room's invariants", async () => {
  await using server = await serve({ "map.json": tiledMap(TANK) });
  const script = fc.array(fc.tuple(fc.nat(2), clientMessages), { minLength: 30, maxLength: 50 });
  await fc.assert(
    fc.asyncProperty(script, async (steps) => {
      await using stack = new AsyncDisposableStack();
      const clients: Client[] = [];
      for (let i = 0; i < 3; i++) clients.push(stack.use(await Client.connect(server)));
      for (const [sender, message] of steps) {
        const client = clients[sender];
        if (client.socket.readyState !== client.socket.OPEN) continue;
        client.send(message);
        const closed: { reason: string } | void = await Promise.race([client.settled(), client.closed]);
        assert.ok(!closed || closed.reason === "kicked", closed?.reason);
        const { players, seats } = client.room!;
        assert.ok(players.length <= 8 && seats.length <= 8);
        assert.equal(new Set(players.map(({ color }) => color)).size, players.length);
        assert.equal(new Set(seats.map(({ id }) => id)).size, seats.length);
        assert.notEqual(client.last("notice")?.title, "The round was abandoned");
      }
    }),
    { seed: 7, numRuns: 12, endOnFailure: true },
  );
});
