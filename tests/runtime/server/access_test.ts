/** Tests which hostnames and origins the server accepts, and what only the host may do. */
import assert from "node:assert/strict";
import { hostname } from "node:os";
import { AccessPolicy } from "../../../runtime/server/access_policy.ts";
import { lanAddresses } from "../../../runtime/server/lan_addresses.ts";
import { Client, request, serve } from "./client.ts";

const KEY = "sixteen-or-more-letters";

Deno.test("each sharing mode accepts only its own hostnames and origins", () => {
  const modes = [{}, { lan: true }, { publicUrl: "https://Fish.example" }].map((options) => new AccessPolicy(options));
  const local = `${hostname().split(".")[0]}.local:8000`;
  const cases: [host: string | undefined, origin: string | undefined, accepted: string][] = [
    ["localhost:8000", "http://localhost:8000", "yes yes yes"],
    ["127.0.0.1:8000", undefined, "yes yes yes"],
    ["192.168.1.20:8000", "http://192.168.1.20:8000", "no yes no"],
    [local, `http://${local}`, "no yes no"],
    ["fish.example", "https://fish.example", "no no yes"],
    ["127.0.0.1:8000", "https://fish.example", "no no yes"],
    ["fish.example", "http://fish.example", "no no no"],
    ["fish.example:8443", "https://fish.example:8443", "no no no"],
    ["192.168.1.20:8000", "http://192.168.1.21:8000", "no no no"],
    ["192.168.1.20.other.example", undefined, "no no no"],
    ["other.example@127.0.0.1", undefined, "no no no"],
    ["localhost:8000", "null", "no no no"],
    ["localhost:8000", "", "no no no"],
    [undefined, undefined, "no no no"],
  ];
  for (const [host, origin, accepted] of cases) {
    assert.equal(
      modes.map((it) => it.rejectionReason({ headers: { host, origin } }) ? "no" : "yes").join(" "),
      accepted,
      `${host} ${origin}`,
    );
  }
});

Deno.test("a public URL with a path, and a short key, are refused", () => {
  for (const publicUrl of ["fish.example", "https://fish.example/pool", "ftp://fish.example", "https://a@b.example"]) {
    assert.throws(() => new AccessPolicy({ publicUrl }), /a scheme and a host with no path/);
  }
  assert.throws(() => new AccessPolicy({ hostKey: "fish" }), /16 to 128/);
});

Deno.test("the join link prefers the local network to containers, VPNs and self-assigned addresses", () => {
  const adapter = (address: string) => [{ address, family: "IPv4" as const }];
  const adapters = {
    lo: adapter("127.0.0.1"),
    eth0: adapter("169.254.7.7"),
    docker0: adapter("172.17.0.1"),
    eth1: adapter("203.0.113.5"),
    wlan0: [{ address: "fe80::1", family: "IPv6" as const }, ...adapter("192.168.1.20")],
  };
  assert.deepEqual(lanAddresses(adapters), ["192.168.1.20", "203.0.113.5", "172.17.0.1", "169.254.7.7"]);
});

Deno.test("on loopback everyone is the host, so a proxy is refused without --public-url", async () => {
  await using server = await serve();
  await using client = await Client.connect(server);
  assert.deepEqual([client.welcome.host, client.welcome.joinUrl, server.joinUrls], [true, null, []]);
  assert.equal(server.hostUrl, server.url);
  assert.equal((await request(server, "/library/view")).status, 200);
  const headers = { "X-Forwarded-For": "192.0.2.1" };
  assert.match((await request(server, "/library/view", headers)).body, /--public-url/);
  await assert.rejects(Client.connect(server, "/ws", { headers }), /403/);
});

Deno.test("on the local network", async (t) => {
  await using server = await serve({}, { lan: true, hostKey: KEY, data: "data" });
  const name = `192.168.1.20:${new URL(server.url).port}`;
  const headers = { Host: name, Origin: `http://${name}` };
  const withKey = (key: string) => ({ ...headers, Authorization: `Bearer ${key}` });
  await using host = await Client.join(server, "Host", "/ws", { headers: withKey(KEY) });
  await using visitor = await Client.join(server, "Guest", "/ws", { headers });

  await t.step("only the key makes a host, even on the server's own machine", async () => {
    assert.equal(server.hostUrl, `${server.url}#key=${KEY}`);
    await using local = await Client.connect(server);
    await using guesser = await Client.connect(server, "/ws", { headers: withKey(`${KEY}s`) });
    assert.deepEqual([host, visitor, local, guesser].map(({ welcome }) => welcome.host), [true, false, false, false]);
    assert.equal(visitor.welcome.joinUrl, server.joinUrls[0] ?? null);
    assert.ok(!JSON.stringify(visitor.messages).includes(KEY));
  });

  await t.step("only the host manages mods, and only from the game's own page", async () => {
    const change = JSON.stringify({ type: "switchPack", pack: "duel" });
    const status = async (headers: object) =>
      (await request(server, "/library/change", headers, "POST", change)).status;
    assert.equal(await status(headers), 403);
    assert.equal((await request(server, "/library/install", headers, "POST", "PK")).status, 403);
    assert.equal(await status({ ...withKey(KEY), Origin: "http://elsewhere.test" }), 403);
    assert.equal(
      (await request(server, "/r/BCDFG/", { ...headers, Origin: "http://elsewhere.test" }, "PUT")).status,
      403,
    );
    assert.equal(visitor.room!.pack, "Classic");
    assert.equal(await status(withKey(KEY)), 200);
    await visitor.until(() => visitor.room!.pack === "Duel");
  });

  await t.step("only the host kicks, and the tab that was kicked stays out", async () => {
    visitor.send({ type: "kick", client: host.welcome.client });
    await visitor.settled();
    assert.deepEqual(visitor.names, ["Host", "Guest", "Barnacle"]);
    host.send({ type: "kick", client: host.welcome.client }, { type: "kick", client: visitor.welcome.client });
    assert.equal((await visitor.closed).reason, "kicked");
    await host.until(() => host.names.join() === "Host,Barnacle");
    const again = new Client(new URL(`/ws?token=${visitor.welcome.token}`, server.url), { headers });
    assert.deepEqual([(await again.closed).reason, again.messages], ["kicked", []]);
  });
});
