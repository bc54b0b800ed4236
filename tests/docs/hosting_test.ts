import assert from "node:assert/strict";
import { once } from "node:events";
import { existsSync } from "node:fs";
import type { IncomingMessage } from "node:http";
import { request as send } from "node:https";
import { delimiter, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { Random } from "../../engine/math/random.ts";
import { newRoomCode } from "../../engine/protocol/mod.ts";
import { projectPath } from "../../runtime/files/mod.ts";
import { Client, freePort, request, serve } from "../runtime/server/client.ts";
import { tempFolder } from "../runtime/server/fixtures.ts";

const NAME = "fish.example.org";
const [nginx, openssl] = ["nginx", "openssl"].map((name) =>
  [...Deno.env.get("PATH")!.split(delimiter), "/usr/sbin"].map((folder) => join(folder, name)).find(existsSync)
);

/** Runs the page's own configuration, changed only in its ports and paths. */
async function startProxy(folder: string, servers: { url: string }[]) {
  const subject = ["-subj", `/CN=${NAME}`, "-addext", `subjectAltName=DNS:${NAME},IP:127.0.0.1`];
  const key = ["-newkey", "rsa:2048", "-nodes", "-keyout", "key.pem", "-addext", "basicConstraints=CA:FALSE"];
  await new Deno.Command(openssl!, { args: ["req", "-x509", ...key, ...subject, "-out", "cert.pem"], cwd: folder })
    .output();
  const port = freePort();
  const site = /```nginx\n(.*?)```/s.exec(Deno.readTextFileSync(projectPath("docs/hosting.md")))![1]
    .replace("listen 443", `listen 127.0.0.1:${port}`)
    .replace(/127\.0\.0\.1:800([12]) /g, (_, n) => `${new URL(servers[n - 1].url).host} `)
    .replaceAll("/etc/ssl/rockpool", folder);
  const scratch = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"].map((kind) => `${kind}_temp_path ${kind};`);
  Deno.writeTextFileSync(
    join(folder, "nginx.conf"),
    `daemon off; master_process off; pid pid; events {} http { access_log access.log; ${scratch.join(" ")} ${site} }`,
  );
  const child = new Deno.Command(nginx!, { args: ["-p", folder, "-c", "nginx.conf", "-e", "error.log"] }).spawn();
  for (let tries = 0; !existsSync(join(folder, "pid")); tries++) {
    assert.ok(tries < 300, "nginx did not start.");
    await sleep(50);
  }
  return { url: `https://127.0.0.1:${port}/`, [Symbol.asyncDispose]: () => child[Symbol.asyncDispose]() };
}

Deno.test({
  name: "the nginx set-up spreads rooms over two servers by join code (needs nginx and openssl)",
  ignore: !nginx || !openssl,
  async fn() {
    using folder = tempFolder();
    const options = { publicUrl: `https://${NAME}`, hostKey: crypto.randomUUID(), data: join(folder.path, "data") };
    await using first = await serve({}, options, { emptyRoomMs: 600_000 });
    await using second = await serve({}, options, { emptyRoomMs: 600_000 });
    await using proxy = await startProxy(folder.path, [first, second]);
    const ca = Deno.readTextFileSync(join(folder.path, "cert.pem"));
    const guest = { Host: NAME, Origin: options.publicUrl };
    const host = { ...guest, Authorization: `Bearer ${options.hostKey}` };
    const status = async (path: string, headers = guest, method = "GET", body?: string) => {
      const sent = send(new URL(path, proxy.url), { headers, method, ca, agent: false }).end(body);
      const [response] = await once(sent, "response") as [IncomingMessage];
      await Array.fromAsync(response);
      return response.statusCode;
    };

    // Which server a code falls to depends on the ports, so rooms are opened until each has one.
    const random = new Random(1);
    const codes: string[] = [];
    while (!codes[0] || !codes[1]) {
      const code = newRoomCode(() => random.next());
      assert.equal(await status(`/r/${code}/`, host, "PUT"), 201);
      const found = await Promise.all([first, second].map(async (it) => (await request(it, `/r/${code}/`)).status));
      assert.deepEqual(found.toSorted(), [200, 404]);
      codes[found.indexOf(200)] = code;
    }

    const change = JSON.stringify({ type: "switchPack", pack: "duel" });
    const clients = [];
    for (const code of codes) {
      const client = await Client.join(proxy, code, `/r/${code}/ws`, { headers: guest, ca });
      assert.deepEqual([client.welcome.joinUrl, client.welcome.host], [`https://${NAME}/r/${code}/`, false]);
      assert.equal(await status(`/r/${code}/library/change`, guest, "POST", change), 403);
      assert.equal(await status(`/r/${code}/library/change`, host, "POST", change), 200);
      await client.startWithoutBots();
      assert.equal(client.room!.pack, "Duel");
      assert.equal(await status(`/r/${code}/assets/${encodeURIComponent(client.round!.images[0])}`), 200);
      clients.push(client);
    }

    await first.close();
    assert.equal((await clients[0].closed).reason, "stopped");
    await clients[1].ticks(5);
    const paths = [...codes.map((code) => `/r/${code}/`), "/client/main.css"];
    assert.deepEqual(await Promise.all(paths.map((path) => status(path))), [502, 200, 200]);
    await clients[1][Symbol.asyncDispose]();
  },
});
