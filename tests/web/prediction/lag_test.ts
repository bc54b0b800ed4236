/**
 * Tests prediction against a real server through the lag proxy, in real time. It asserts only what holds however the
 * machine stalls, and leaves the exact claims to `fake_clock_server_test.ts`.
 */
import assert from "node:assert/strict";
import { decodeServerMessage, type Packet } from "../../../engine/protocol/mod.ts";
import { POLL_MS } from "../../../web/prediction/mod.ts";
import { Client, serve } from "../../runtime/server/client.ts";
import { TANK, tiledMap } from "../../runtime/server/fixtures.ts";
import { lagProxy, NO_HEARTBEAT } from "../../support/lag_proxy.ts";
import { countJumps, HeadlessClient, LAP } from "./headless_client.ts";

Deno.test("through a real server and 100 ms of round trip", async (t) => {
  await using server = await serve({ "map.json": tiledMap(TANK) }, {}, NO_HEARTBEAT);
  await using proxy = await lagProxy(server);
  await using connection = await Client.connect(proxy);
  const client = new HeadlessClient((message) => connection.send(message), () => performance.now());
  for (const message of connection.messages) client.receive(message);
  connection.socket.on(
    "message",
    (data, isBinary) => client.receive(decodeServerMessage(isBinary ? data as Packet : `${data}`)),
  );
  const timers = [setInterval(() => client.netplay.poll(), POLL_MS), setInterval(() => client.draw(), 16)];
  using _ = { [Symbol.dispose]: () => timers.forEach(clearInterval) };
  connection.send({ type: "join", slot: 0, look: {} });
  await connection.startWithoutBots();
  await connection.playing();
  await connection.ticks(10);

  await t.step("a key press moves the fish in the next render", () => {
    client.draw();
    const { x } = client.fish;
    client.hold("right");
    client.draw();
    assert.ok(client.fish.x > x);
    assert.equal(connection.fish(0)!.x, x);
  });

  await t.step("after running and jumping, the fish is drawn where the server has it", async () => {
    for (const buttons of LAP) {
      client.hold(...buttons);
      await connection.ticks(25);
    }
    await connection.settled();
    await connection.ticks(50);
    assert.ok(countJumps(connection.effects) > 0);
    await connection.until(() => Math.abs(client.fish.x - connection.fish(0)!.x) < 0.1);
    assert.ok(client.netplay.ping.value! >= 80);
  });
});
