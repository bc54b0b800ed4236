/** Tests the HTTP routes, their security headers, and the rejection of other sites and of invalid messages. */
import assert from "node:assert/strict";
import { join } from "node:path";
import { Client, request, serve } from "./client.ts";
import { HOSTILE_SVG, modFiles, TANK, tiledMap } from "./fixtures.ts";

Deno.test("the server", async (t) => {
  const map = JSON.parse(tiledMap(TANK));
  map.layers.push({ type: "imagelayer", name: "sky", image: "sky.png" });
  const files = { ...modFiles("probe", ""), "probe/a b/é.svg": HOSTILE_SVG, "secret.svg": "secret" };
  const pixel = Deno.readFileSync(new URL("../../../maps/rockpool.png", import.meta.url));
  await using server = await serve({ ...files, "map.json": JSON.stringify(map), "sky.png": pixel }, {
    mods: ["probe"],
  });

  await t.step("listens on loopback and answers a health check", async () => {
    assert.match(server.url, /^http:\/\/127\.0\.0\.1:\d+\/$/);
    assert.equal((await request(server, "/healthz")).body, "ok");
  });

  await t.step("serves the page and all that it names, under a strict policy", async () => {
    const page = await request(server, "/");
    assert.match(`${page.headers["content-security-policy"]}`, /^default-src 'none'; script-src 'self';/);
    assert.doesNotMatch(`${page.headers["content-security-policy"]}`, /unsafe/);
    const paths = [...page.body.matchAll(/"(\/client\/.+?)"/g)].map(([, path]) => path);
    assert.equal(paths.length, 3);
    for (const path of paths) {
      const { status, headers } = await request(server, path);
      assert.equal(status, 200);
      assert.equal((await request(server, path, { "If-None-Match": headers.etag })).status, 304);
    }
  });

  await t.step("serves a mod's images, sandboxed", async () => {
    for (const route of ["/assets", "/library/assets"]) {
      const { body, headers } = await request(server, `${route}/${encodeURIComponent("probe:a b/é.svg")}`);
      assert.equal(body, HOSTILE_SVG);
      assert.equal(headers["content-type"], "image/svg+xml");
      assert.equal(headers["x-content-type-options"], "nosniff");
      assert.match(`${headers["content-security-policy"]}`, /^default-src 'none';.* sandbox$/);
    }
  });

  await t.step("serves the map's images, and does not give away its path", async () => {
    await using client = await Client.connect(server);
    const [{ id, scenery }] = client.last("maps")!.maps;
    assert.equal(id, "file:map.json");
    assert.equal((await request(server, `/map-images/${scenery.images[0]}`)).headers["content-type"], "image/png");
  });

  await t.step("serves nothing else", async () => {
    Deno.removeSync(join(server.folder, "probe/icon.svg"));
    Deno.symlinkSync(join(server.folder, "secret.svg"), join(server.folder, "probe/icon.svg"));
    const paths = [
      "/deno.json",
      "/web/main.tsx",
      "/client/../deno.json",
      "/assets/probe:main.ts",
      "/assets/probe:mod.json",
      "/assets/probe:icon.svg",
      "/assets/probe:..%2Fsecret.svg",
      "/assets/%E0%A4%A",
      "/map-images/sky.png",
    ];
    for (const path of paths) assert.equal((await request(server, path)).status, 404, path);
  });

  await t.step("refuses other sites, by Origin and by Host", async () => {
    const { port } = new URL(server.url);
    const foreign = [
      { Origin: "http://elsewhere.test" },
      { Origin: "null" },
      { Origin: "http://127.0.0.1:1" },
      { Host: `elsewhere.test:${port}`, Origin: `http://elsewhere.test:${port}` },
      { Host: `localhost.elsewhere.test:${port}` },
    ] as Record<string, string>[];
    for (const headers of foreign) {
      for (const path of ["/", "/library/view", "/library/trials", "/library/export/classic"]) {
        assert.equal((await request(server, path, headers)).status, 403, path);
      }
      for (const path of ["/library/change", "/library/install"]) {
        assert.equal((await request(server, path, headers, "POST", "{}")).status, 403, path);
      }
      await assert.rejects(Client.connect(server, "/ws", { headers }), /403/);
    }
    const own = { Host: `localhost:${port}`, Origin: `http://localhost:${port}` };
    await using client = await Client.connect(server, "/ws", { headers: own });
    assert.equal(client.messages[0].type, "welcome");
    await assert.rejects(Client.connect(server, "/other"), /404/);
  });

  await t.step("closes a connection that sends nonsense, too much, or too often", async () => {
    const cases: [string | Uint8Array, number, number, RegExp][] = [
      ["{", 1, 1008, /not JSON/],
      ['{"type":"buttons","slot":9,"mask":1}', 1, 1008, /protocol version 1/],
      [new Uint8Array(4), 1, 1008, /not text/],
      [" ".repeat(1025), 1, 1009, /^$/],
      ['{"type":"start","after":0}', 2000, 1008, /Too many/],
    ];
    for (const [packet, count, code, reason] of cases) {
      const client = await Client.connect(server);
      for (let i = 0; i < count; i++) client.socket.send(packet);
      const closed = await client.closed;
      assert.equal(closed.code, code);
      assert.match(closed.reason, reason);
    }
  });
});
