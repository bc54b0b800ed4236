/** Tests that stored samples of every version of the frame format still decode. */
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { FrameDecoder, FrameEncoder } from "../../../../engine/protocol/wire/mod.ts";

const round = { phase: "playing", countdown: 0, winner: null } as const;
const [written] = new FrameEncoder().encode({ tick: 0, round, fish: [], sprites: [], effects: [] });

// Replays hold these bytes. If this fails, mend the decoder and leave the samples as they are.
for (let version = 1; version <= written; version++) {
  Deno.test(`frames that were stored in version ${version} are read as they were then`, () => {
    const lines = Deno.readTextFileSync(new URL(`version_${version}.jsonl`, import.meta.url)).trim().split("\n");
    const decoder = new FrameDecoder();
    for (const { hex, frame } of lines.map((line) => JSON.parse(line))) {
      assert.deepEqual(decoder.decode(Buffer.from(hex, "hex")), frame);
    }
    assert.ok(lines.length > 1);
  });
}
