/**
 * Tests prediction exactly, against a real server over a real WebSocket. The server, the client and the latency all run
 * on a fake clock, so every run is the same however the machine stalls.
 */
import assert from "node:assert/strict";
import { type ClientMessage, decodeServerMessage, type Packet } from "../../../engine/protocol/mod.ts";
import { POLL_MS } from "../../../web/prediction/mod.ts";
import { Client, serve } from "../../runtime/server/client.ts";
import { TANK, tiledMap } from "../../runtime/server/fixtures.ts";
import { jitter, NO_HEARTBEAT } from "../../support/lag_proxy.ts";
import { FakeClock } from "./fake_clock.ts";
import { countJumps, HeadlessClient, LAP } from "./headless_client.ts";

const RENDER_MS = 16;

/** Attaches a headless client to a connection, with 40 to 60 ms of delay each way on the fake clock. */
function attachDelayedClient(connection: Client, clock: FakeClock) {
  const delay = jitter(40, 60);
  const toServer: { at: number; message: ClientMessage }[] = [];
  const toClient: { at: number; packet: Packet }[] = [];
  const client = new HeadlessClient((message) => toServer.push({ at: clock.now + delay(), message }), () => clock.now);
  for (const message of connection.messages) client.receive(message);
  connection.socket.on("message", (data, isBinary) => {
    toClient.push({ at: clock.now + delay(), packet: isBinary ? data as Packet : `${data}` });
  });

  /** Advances the clock. It stands still whenever a message is in the real socket, which therefore adds no delay. */
  async function wait(milliseconds: number): Promise<void> {
    for (const end = clock.now + milliseconds; clock.now < end;) {
      while (toServer[0]?.at <= clock.now) {
        connection.send(toServer.shift()!.message);
        await connection.settled();
      }
      if (clock.advance()) await connection.settled();
      while (toClient[0]?.at <= clock.now) client.receive(decodeServerMessage(toClient.shift()!.packet));
      if (clock.now % POLL_MS === 0) client.netplay.poll();
      if (clock.now % RENDER_MS === 0) client.draw();
    }
  }
  return { client, wait };
}

Deno.test("with a real server and 100 ms of round trip on a fake clock", async (t) => {
  await using server = await serve({ "map.json": tiledMap(TANK) }, {}, NO_HEARTBEAT);
  await using connection = await Client.join(server, "Ann");
  // This wait begins first so that its timeout is a real one.
  const roundBegun = connection.until(() => connection.round);
  using clock = new FakeClock();
  for (const { id, bot } of connection.room!.players) if (bot) connection.send({ type: "removeBot", player: id });
  connection.send({ type: "start", after: 0 }, { type: "ready", round: 1 });
  await roundBegun;
  await connection.settled();
  const { client, wait } = attachDelayedClient(connection, clock);
  await wait(3500);
  assert.equal(connection.frame?.round.phase, "playing");

  await t.step("a key press moves the fish in the next render", () => {
    client.draw();
    const { x } = client.fish;
    client.hold("right");
    client.draw();
    assert.ok(client.fish.x > x);
    assert.equal(connection.fish(0)!.x, x);
  });

  await t.step("running and jumping need no correction, and each jump is shown once", async () => {
    for (const buttons of LAP) {
      client.hold(...buttons);
      await wait(420);
    }
    await wait(840);
    assert.deepEqual(client.corrections, { count: 0, largest: 0 });
    assert.ok(countJumps(connection.effects) > 0);
    assert.equal(countJumps(client.effects), countJumps(connection.effects));
    assert.ok(Math.abs(client.fish.x - connection.fish(0)!.x) < 0.1);
    const ping = client.netplay.ping.value!;
    assert.ok(ping >= 80 && ping <= 122, `${ping}`);
  });
});
