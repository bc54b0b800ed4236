// deno run -A tests/bench/wire_bench.ts [--json] [--ticks N]
// Sends the same scenes through our codec and through @colyseus/schema, each in a process of its own.
import assert from "node:assert/strict";
import { parseArgs } from "node:util";
import type { Frame } from "../../engine/protocol/frame.ts";
import { FrameDecoder, FrameEncoder } from "../../engine/protocol/wire/mod.ts";
import { assertEqualAfterRounding } from "../engine/protocol/wire/samples.ts";
import { inOwnProcess, median } from "./measure.ts";
import { SCENES } from "./wire_scenes.ts";

/** Both ends of one connection. */
export interface Codec {
  encode(frame: Frame): Uint8Array;
  decode(bytes: Uint8Array): void;
  /** What the receiving end holds. */
  view(): Frame;
}

interface Figures {
  /** The first snapshot, which holds everything. */
  keyBytes: number;
  /** The mean of the others. */
  bytes: number;
  bytesPerSprite?: number;
  bytesWithEffects?: number;
  /** Medians, from a frame to bytes and back. */
  encodeMs: number;
  decodeMs: number;
  /** Of all that was sent, to show that both processes had the same scene. */
  checksum: number;
}

const CHECK_EVERY = 20;

function rockpool(): Codec {
  const [encoder, decoder] = [new FrameEncoder(), new FrameDecoder()];
  let last: Frame;
  return {
    encode: (frame) => encoder.encode(frame),
    decode: (bytes) => void (last = decoder.decode(bytes)),
    view: () => last,
  };
}

const round = (value: number) => Number(value.toPrecision(3));
const mean = (values: number[]) => values.reduce((sum, value) => sum + value) / values.length;

const byId = (frame: Frame) => ({ ...frame, sprites: frame.sprites.toSorted((a, b) => a.id - b.id) });

async function measure(open: () => Codec, ticks: number) {
  const results: Record<string, Figures> = {};
  for (const [name, scene] of Object.entries(SCENES)) {
    const codec = open();
    const [sizes, wholeSizes, encoding, decoding]: number[][] = [[], [], [], []];
    let checksum = 0;
    const whole = new FrameEncoder();
    for await (const eventful of scene.frames(ticks)) {
      // A schema holds state and has no events, so the comparison leaves the effects out.
      const frame = { ...eventful, effects: [] };
      if (open === rockpool && !scene.sprites) wholeSizes.push(whole.encode(eventful).length);
      const start = performance.now();
      const bytes = codec.encode(frame);
      const middle = performance.now();
      codec.decode(bytes);
      decoding.push(performance.now() - middle);
      encoding.push(middle - start);
      if (sizes.push(bytes.length) % CHECK_EVERY === 0) assertEqualAfterRounding(byId(codec.view()), byId(frame));
      for (const { x, y } of [...frame.fish, ...frame.sprites]) checksum += x + y;
    }
    const [keyBytes, ...deltas] = sizes;
    const bytes = mean(deltas);
    const bytesPerSprite = scene.sprites && round(bytes / scene.sprites);
    results[name] = {
      keyBytes,
      bytes: round(bytes),
      bytesPerSprite,
      bytesWithEffects: wholeSizes.length > 0 ? round(mean(wholeSizes.slice(1))) : undefined,
      encodeMs: round(median(encoding)),
      decodeMs: round(median(decoding)),
      checksum,
    };
  }
  return results;
}

if (import.meta.main) {
  const { json, codec, ticks } = parseArgs({
    args: Deno.args,
    options: { json: { type: "boolean" }, codec: { type: "string" }, ticks: { type: "string", default: "300" } },
  }).values;
  assert.ok(Number(ticks) >= CHECK_EVERY && Number(ticks) <= 360, `--ticks must be from ${CHECK_EVERY} to 360.`);
  if (codec) {
    const open = codec === "colyseus" ? (await import("./wire_colyseus.ts")).colyseus : rockpool;
    console.log(JSON.stringify(await measure(open, Number(ticks))));
  } else {
    const run = (codec: string) =>
      inOwnProcess<Record<string, Figures>>("wire_bench.ts", "--codec", codec, "--ticks", ticks);
    const [ours, theirs] = [await run("rockpool"), await run("colyseus")];
    const scenes = Object.keys(SCENES).map((name) => {
      const [{ checksum, ...rockpool }, { checksum: other, ...colyseus }] = [ours[name], theirs[name]];
      assert.equal(checksum, other, `The two processes had different "${name}" scenes.`);
      return [name, { rockpool, colyseus, timesSmaller: round(colyseus.bytes / rockpool.bytes) }] as const;
    });
    if (json) console.log(JSON.stringify(Object.fromEntries(scenes)));
    else {
      console.table(scenes.flatMap(([scene, { rockpool, colyseus, timesSmaller }]) => [
        { scene, codec: "rockpool", ...rockpool, timesSmaller },
        { scene, codec: "@colyseus/schema", ...colyseus },
      ]));
    }
  }
}
