/** Tests opening replay files on the page, including damaged zips and zip bombs. */
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { zipSync } from "fflate";
import { REPLAY_LIMITS } from "../../../engine/replay/mod.ts";
import { readZip } from "../../../runtime/library/mod.ts";
import { openReplay } from "../../../web/replay/open_replay.ts";
import { unpack } from "../../../web/replay/unpack.ts";
import { FIXTURE, mangledBytes, Outcomes } from "../../engine/replay/tampering.ts";

const open = (bytes: Uint8Array) => openReplay(new File([bytes as Uint8Array<ArrayBuffer>], "a.replay"));

Deno.test("the page unpacks what the server does, and gives only data: URLs", async () => {
  const entries = await readZip(FIXTURE, "the fixture");
  assert.deepEqual(unpack(FIXTURE, "the fixture"), entries);
  const { urlOf, images } = await open(FIXTURE);
  assert.deepEqual(await (await fetch(urlOf("buoy:bell.wav"))).bytes(), entries.get("media/1.wav"));
  assert.match(urlOf("buoy:icon.svg"), /^data:image\/svg\+xml;base64,/);
  assert.deepEqual([urlOf("/healthz"), urlOf("constructor"), images.length], ["data:,", "data:,", 5]);
});

Deno.test("a mangled zip either unpacks or gives a clean error", async () => {
  const outcomes = new Outcomes();
  await fc.assert(
    fc.asyncProperty(
      fc.oneof(mangledBytes(FIXTURE), fc.uint8Array()),
      (it) => outcomes.of(() => unpack(it, "a.replay")),
    ),
    { seed: 3, numRuns: 400, endOnFailure: true },
  );
  assert.ok(outcomes.values > 10 && outcomes.refusals > 10, JSON.stringify(outcomes));
  await assert.rejects(open(new TextEncoder().encode("<script>")), /"a.replay": it is not a Rockpool replay/);
});

Deno.test("zip bombs are refused, whatever sizes they claim", async () => {
  const one = zipSync({ "frames.bin": [new Uint8Array(4 * 1024 * 1024), { level: 1 }] });
  new DataView(one.buffer).setUint32(22, 1, true);
  const many = await new Blob(Array(40).fill(one)).bytes();
  await assert.rejects(open(many), /unpacks to more than the limit of 128 MiB/);
  const files = Object.fromEntries(Array.from({ length: 9000 }, (_, name) => [name, new Uint8Array()]));
  await assert.rejects(open(zipSync(files, { level: 0 })), /limit of 8192 files/);
  await assert.rejects(open(new Uint8Array(REPLAY_LIMITS.fileBytes + 1)), /limit of 64 MiB/);
  await assert.rejects(open(new Uint8Array(REPLAY_LIMITS.fileBytes)), /not a Rockpool replay/);
});
