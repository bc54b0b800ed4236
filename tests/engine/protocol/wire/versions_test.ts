import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { FrameDecoder, WIRE_VERSION } from "../../../../engine/protocol/wire/mod.ts";

// Replays hold these bytes. If this fails, mend the decoder and leave the samples as they are.
for (let version = 1; version <= WIRE_VERSION; version++) {
  Deno.test(`frames that were stored in version ${version} are read as they were then`, () => {
    const lines = Deno.readTextFileSync(new URL(`version_${version}.jsonl`, import.meta.url)).trim().split("\n");
    const decoder = new FrameDecoder();
    for (const { hex, frame } of lines.map((line) => JSON.parse(line))) {
      assert.deepEqual(decoder.decode(Buffer.from(hex, "hex")), frame);
    }
    assert.ok(lines.length > 1);
  });
}
