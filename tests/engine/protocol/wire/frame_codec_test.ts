/** Tests the frame encoding: round trips, sizes, and damaged input. */
import assert from "node:assert/strict";
import * as fc from "fast-check";
import type { Frame, SpriteView } from "../../../../engine/protocol/frame.ts";
import { BitWriter } from "../../../../engine/protocol/wire/bits.ts";
import {
  decodeSnapshot,
  FrameDecoder,
  FrameEncoder,
  isKeyFrame,
  WireError,
} from "../../../../engine/protocol/wire/mod.ts";
import { assertEqualAfterRounding, frame, frameSequences, sprite } from "./samples.ts";

const count = <T>(length: number, make: (index: number) => T) => Array.from({ length }, (_, index) => make(index));

/** Sends the frames, checks that each arrives, and gives their sizes. */
function sizesOf(frames: Frame[]) {
  const [encoder, decoder] = [new FrameEncoder(), new FrameDecoder()];
  return frames.map((frame) => {
    const bytes = encoder.encode(frame);
    assertEqualAfterRounding(decoder.decode(bytes), frame);
    return bytes.length;
  });
}

Deno.test("any sequence of frames round-trips, and a key frame lets a decoder join at any point", () => {
  fc.assert(
    fc.property(frameSequences, fc.nat(), (frames, joinAt) => {
      const [encoder, steady, late] = [new FrameEncoder(), new FrameDecoder(), new FrameDecoder()];
      joinAt %= frames.length;
      frames.forEach((frame, index) => {
        const bytes = encoder.encode(frame);
        assert.equal(isKeyFrame(bytes), index === 0);
        const decoded = steady.decode(bytes);
        assertEqualAfterRounding(decoded, frame);
        if (index >= joinAt) assert.deepEqual(late.decode(index === joinAt ? encoder.keyFrame() : bytes), decoded);
      });
    }),
    { seed: 1, numRuns: 100 },
  );
});

Deno.test("a still sprite costs nothing, and is the same object in each frame", () => {
  const many = count(1000, (id) => sprite(id, { x: id * 1.7, y: id % 400, rotation: id }));
  const [empty, full] = [[], many].map((sprites) => sizesOf(count(4, (tick) => frame(tick, { sprites }))).slice(1));
  assert.deepEqual(full, empty);

  const [encoder, decoder] = [new FrameEncoder(), new FrameDecoder()];
  const [first, second] = count(
    2,
    (x) => decoder.decode(encoder.encode(frame(x, { sprites: [sprite(1), sprite(2, { x })] }))),
  );
  assert.equal(first.sprites[0], second.sprites[0]);
});

Deno.test("a moving sprite costs at most 8 bytes, even if it leaps and spins at random", () => {
  const noise = (seed: number) => Math.abs(Math.sin(seed * 12.9898) * 43758.5453) % 1;
  const cases: [number, (id: number, tick: number) => Partial<SpriteView>][] = [
    [1.2, (id, tick) => ({ x: id + tick * noise(id) * 9, y: tick * noise(-id - 0.5) * 9 })],
    [3, (id, tick) => ({ x: Math.sin(id + tick / 9) * 90, y: tick * tick / 4, rotation: tick * noise(id) })],
    [8, (id, t) => ({ x: noise(id + t / 7) * 3000, y: noise(id + t / 11) * 3000, rotation: noise(id + t / 13) * 7 })],
  ];
  for (const [maxBytes, move] of cases) {
    const sizes = sizesOf(
      count(12, (tick) => frame(tick, { sprites: count(200, (id) => sprite(id, move(id, tick))) })),
    );
    assert.ok(Math.max(...sizes.slice(2)) <= maxBytes * 200, `${sizes}`);
    assert.ok(sizes[1] <= 8 * 200);
  }
});

Deno.test("a change to any one field of a sprite arrives", () => {
  const other: SpriteView = {
    ...{ id: 2, image: "b", x: 2, y: 2, rotation: 2, scaleX: 2, scaleY: 2, width: 2, height: 2, frames: 2, frame: 1 },
    ...({ tint: 2, alpha: 0, layer: "back", role: "held", seat: 2 } as const),
  };
  for (const [name, value] of Object.entries(other)) {
    const sizes = sizesOf(
      [{}, {}, {}, { [name]: value }].map((change, tick) => frame(tick, { sprites: [sprite(1, change)] })),
    );
    assert.ok(sizes[2] === 2 && sizes[3] > 2, name);
  }
});

Deno.test("movement slower than the encoding's precision neither stalls nor drifts", () => {
  const sprites = (tick: number) => [sprite(1, { x: tick * 0.0137, rotation: tick * 1e-4, alpha: 1 - tick / 5000 })];
  assert.equal(sizesOf(count(2000, (tick) => frame(tick, { sprites: sprites(tick) }))).length, 2000);
});

Deno.test("numbers that are out of range are clamped", () => {
  const extreme = sprite(1, { x: 1e308, y: -1e308, rotation: 1e308, scaleX: NaN, scaleY: -0, alpha: 7, frame: -3 });
  const [clamped] = new FrameDecoder().decode(new FrameEncoder().encode(frame(0, { sprites: [extreme] }))).sprites;
  assert.deepEqual({ ...clamped, rotation: 0 }, sprite(1, { x: 1e9, y: -1e9, scaleX: 0, scaleY: 0 }));
  assert.ok(Math.abs(clamped.rotation) <= Math.PI);
});

Deno.test("a mod that never repeats an image does not make key frames grow", () => {
  const [encoder, decoder] = [new FrameEncoder(), new FrameDecoder()];
  const sizes = count(1500, (tick) => {
    const sent = frame(1000, {
      sprites: [sprite(1, { image: `m:${1000 + tick}` }), sprite(2, { image: `m:${1000 + tick % 300}` })],
    });
    const delta = encoder.encode(sent);
    assert.deepEqual(decoder.decode(tick % 400 === 399 ? encoder.keyFrame() : delta), sent);
    return encoder.keyFrame().length;
  });
  assert.ok(sizes[1499] < sizes[400] + 16);
});

Deno.test("a bar that fills costs a few bytes, however large its panel is", () => {
  const sizes = sizesOf(count(4, (tick) => {
    const children = count(50, (id) => {
      return {
        kind: "bar",
        id,
        fill: id === 9 ? tick / 100 : 1,
        label: `Bar ${id}`,
        width: 90,
        color: id,
        player: null,
      } as const;
    });
    const root = { kind: "column", id: 99, gap: 4, align: "start", panel: true, children } as const;
    return frame(tick, { widgets: [{ mod: "m", anchor: "top", seat: null, root }] });
  }));
  assert.ok(sizes[3] <= 12, `${sizes}`);
});

Deno.test("a delta that is out of order is refused, and so is all that follows until a key frame", () => {
  const [encoder, decoder] = [new FrameEncoder(), new FrameDecoder()];
  const [first, second, third] = count(3, (tick) => encoder.encode(frame(tick)));
  assert.throws(() => decoder.decode(second), /Start from a key frame/);
  decoder.decode(first);
  assert.throws(() => decoder.decode(third), /Start from a key frame/);
  assert.throws(() => decoder.decode(second), /Start from a key frame/);
  assert.equal(decoder.decode(encoder.keyFrame()).tick, 2);
  assert.throws(() => decoder.decode(first.with(0, 2)), /version 2, and this release reads version 1. Update Rockpool/);
});

Deno.test("a few bytes cannot ask for a huge list or string", () => {
  const claims: ((writer: BitWriter) => void)[] = [
    (writer) => writer.count(2 ** 40),
    (writer) => (writer.count(1), writer.flag(true), writer.count(2 ** 31)),
    (writer) => [0, 2 ** 31].forEach((size) => writer.count(size)),
  ];
  for (const claim of claims) {
    const writer = new BitWriter();
    writer.bits(0x0180, 16);
    claim(writer);
    assert.throws(() => new FrameDecoder().decode(writer.finish()), /a number is too large/);
  }
});

Deno.test("damaged bytes give a well-formed frame or a WireError", () => {
  const outcomes = { read: 0, refused: 0 };
  const corruption = fc.tuple(fc.nat(), fc.nat(), fc.integer({ min: 1, max: 255 }), fc.uint8Array(), fc.nat(3));
  fc.assert(
    fc.property(frameSequences, fc.array(corruption, { minLength: 12, maxLength: 12 }), (frames, corruptions) => {
      const encoder = new FrameEncoder();
      const packets = frames.slice(0, 5).map((frame) => encoder.encode(frame));
      for (const [which, where, bits, junk, way] of corruptions) {
        const decoder = new FrameDecoder();
        packets.forEach((bytes, index) => {
          const at = where % bytes.length;
          const spliced = Uint8Array.of(...bytes.subarray(0, at), ...junk);
          const corrupted = way === 0 ? spliced : bytes.with(at, bytes[at] ^ bits);
          let decoded;
          try {
            decoded = decoder.decode(index === which % packets.length ? corrupted : bytes);
          } catch (error) {
            assert.ok(error instanceof WireError, `${error}`);
            return void outcomes.refused++;
          }
          outcomes.read++;
          // Only a frame whose every field is there and in range comes back from the wire unchanged.
          assert.deepEqual(new FrameDecoder().decode(new FrameEncoder().encode(decoded)), decoded);
        });
      }
    }),
    { seed: 2, numRuns: 50 },
  );
  assert.ok(outcomes.read > 300 && outcomes.refused > 300, JSON.stringify(outcomes));
});

Deno.test("random bytes decode to a frame or throw a WireError", () => {
  fc.assert(
    fc.property(
      fc.constantFrom([], [0, 1, 128], [128], [0, 1, 0]),
      fc.uint8Array({ maxLength: 60, size: "max" }),
      (head, rest) => {
        try {
          return decodeSnapshot(Uint8Array.of(...head, ...rest), new FrameDecoder()).frame.tick >= 0;
        } catch (error) {
          return error instanceof WireError;
        }
      },
    ),
    { seed: 3, numRuns: 3000 },
  );
});
