/** Tests the mod manager's HTTP routes: access, upload limits and replies. */
import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { readInstallSource } from "../../../runtime/library/archive/mod.ts";
import { type Library, libraryRoutes } from "../../../runtime/library/mod.ts";
import { install, mod, TempHome, zip } from "./fixtures.ts";

function serve(library: Library) {
  const changes: true[] = [];
  const app = libraryRoutes({
    library,
    isHost: (c) => c.req.header("key") === "secret",
    roomOf: (c) => c.req.query("room") ? undefined : { packManager: library.packManager, states: () => [] },
    onChange: () => changes.push(true),
  });
  const ask = (path: string, body?: BodyInit, headers = {}) =>
    app.request(path, { method: body ? "POST" : "GET", body, headers: { key: "secret", ...headers } });
  return { ask, changes };
}

Deno.test("only the host's own page may use the routes", async () => {
  using home = new TempHome();
  const { ask, changes } = serve(home.open());
  const requests = [["/view"], ["/trials"], ["/export/classic"], ["/change", '{"type":"switchPack","pack":"chaos"}'], [
    "/install",
    zip(mod("a")),
  ]] as const;
  for (
    const headers of [{ key: "guess" }, {
      "sec-fetch-site": "cross-site",
    }]
  ) {
    for (const [path, body] of requests) assert.equal((await ask(path, body, headers)).status, 403, path);
  }
  assert.equal((await ask("/view?room=gone")).status, 404);
  assert.deepEqual([existsSync(home.data), changes], [false, []]);
});

Deno.test("an upload past the limit is refused unread, or as soon as it passes it", async () => {
  using home = new TempHome();
  const { ask } = serve(home.open());
  let sent = 0;
  const endless = () =>
    new ReadableStream({ pull: (it) => (sent++, it.enqueue(new Uint8Array(1 << 20))) }, { highWaterMark: 0 });
  const declared = await ask("/install", endless(), { "content-length": `${65 << 20}` });
  assert.deepEqual([declared.status, await declared.text(), sent], [413, "That is too large. The limit is 64 MiB.", 0]);
  assert.deepEqual([(await ask("/install", endless())).status, sent], [413, 65]);
  assert.equal((await ask("/change", "x".repeat(20_000))).status, 413);
});

Deno.test("the routes install, change and export, and answer bad input with a plain-text reason", async () => {
  using home = new TempHome();
  const { ask, changes } = serve(home.open());
  const change = (it: object) => ask("/change", JSON.stringify(it));
  assert.deepEqual((await (await ask("/install?name=a.zip", zip(mod("a")))).json()).installed.mods, ["a"]);
  await change({ type: "createPack", name: '魚 "fry"', description: "", empty: true });
  const { view, notes } = await (await change({ type: "enable", mod: "a", displace: false })).json();
  assert.deepEqual([view.pack, notes, changes.length], ["魚-fry", ['Enabled "a".'], 3]);
  const exported = await ask(`/export/${encodeURIComponent(view.pack)}`);
  assert.equal(exported.headers.get("content-disposition"), "attachment; filename*=UTF-8''%E9%AD%9A-fry.zip");
  assert.equal((await readInstallSource(await exported.bytes(), "a.zip")).mods.length, 1);

  const refusals = [
    [await ask("/change", "{"), /The request:1:2/],
    [await change({ type: "enabel" }), /Did you mean "enable"/],
    [await change({ type: "deletePack", pack: "../library" }), /There is no pack/],
    [await change({ type: "disable", mod: "__proto__" }), /There is no mod/],
    [await change({ type: "set", mod: "galleon", name: "__proto__", value: 1 }), /has no setting/],
    [await ask("/install?name=cat.png", "meow"), /Cannot open cat.png: it is not a zip/],
  ] as const;
  for (const [response, reason] of refusals) {
    assert.match(`${response.status} ${response.headers.get("content-type")}`, /^400 text\/plain/);
    assert.match(await response.text(), reason);
  }
});

Deno.test("a mod's images are served to anyone, and nothing else of it is", async () => {
  using home = new TempHome();
  const library = home.open();
  await install(library, mod("a"));
  const { ask } = serve(library);
  const icon = await ask("/assets/a%3Aicon.svg", undefined, { key: "" });
  assert.equal(icon.headers.get("content-type"), "image/svg+xml");
  for (const id of ["a:main.ts", "a:../../../library.json", "a", "b:icon.svg"]) {
    assert.equal((await ask(`/assets/${encodeURIComponent(id)}`)).status, 404);
  }
});
