import assert from "node:assert/strict";
import { decodeServerMessage, type Packet } from "../../../engine/protocol/mod.ts";
import { POLL_MS } from "../../../web/prediction/mod.ts";
import { Client, serve } from "../../runtime/server/client.ts";
import { TANK, tiledMap } from "../../runtime/server/fixtures.ts";
import { lagProxy } from "../../support/lag_proxy.ts";
import { assertCleanLap } from "./laps.ts";
import { actionsOf, HeadlessClient } from "./headless_client.ts";

Deno.test("through a real server and 100 ms of round trip", async (t) => {
  await using server = await serve({ "map.json": tiledMap(TANK) });
  await using proxy = await lagProxy(server);
  await using client = await Client.connect(proxy);
  const screen = new HeadlessClient((message) => client.send(message), () => performance.now());
  for (const message of client.messages) screen.receive(message);
  client.socket.on(
    "message",
    (data, isBinary) => screen.receive(decodeServerMessage(isBinary ? data as Packet : `${data}`)),
  );
  const timers = [setInterval(() => screen.netplay.poll(), POLL_MS), setInterval(() => screen.draw(), 16)];
  using _ = { [Symbol.dispose]: () => timers.forEach(clearInterval) };
  client.send({ type: "join", slot: 0, look: {} });
  await client.startWithoutBots();
  await client.playing();
  await client.ticks(10);

  await t.step("a key press moves the fish in the next picture", () => {
    screen.draw();
    const { x } = screen.fish;
    screen.hold("right");
    screen.draw();
    assert.ok(screen.fish.x > x);
    assert.equal(client.fish(0)!.x, x);
  });

  await t.step("running and jumping need no correction, and each jump is shown once", async () => {
    await assertCleanLap(() => screen.corrections, async () => {
      for (const buttons of [["left"], ["left", "jump"], ["right"], ["right", "jump"], []] as const) {
        screen.hold(...buttons);
        await client.ticks(25);
      }
    });
    await client.ticks(50);
    const jumps = (actions: string[]) => actions.filter((action) => action === "jump").length;
    assert.ok(jumps(actionsOf(client.effects)) > 0);
    assert.equal(jumps(actionsOf(screen.effects)), jumps(actionsOf(client.effects)));
    assert.ok(Math.abs(screen.fish.x - client.fish(0)!.x) < 0.1);
    assert.ok(screen.netplay.ping.value! >= 80);
  });
});
