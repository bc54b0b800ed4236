/** Tests that client messages round-trip, and that invalid packets are rejected. */
import assert from "node:assert/strict";
import * as fc from "fast-check";
import {
  decodeClientMessage,
  encodeMessage,
  MAX_CLIENT_MESSAGE_BYTES,
  ProtocolError,
} from "../../../engine/protocol/mod.ts";
import { clientMessages } from "../../support/client_messages.ts";

Deno.test("a client's message is unchanged by encoding and decoding", () => {
  fc.assert(
    fc.property(clientMessages, (message) => {
      const packet = encodeMessage(message);
      assert.ok(Buffer.byteLength(packet) <= MAX_CLIENT_MESSAGE_BYTES);
      assert.deepEqual(decodeClientMessage(packet), message);
    }),
    { seed: 1, numRuns: 500 },
  );
});

Deno.test("a message that is nearly right is refused", () => {
  const packets = [
    "",
    "null",
    '{"type":"constructor"}',
    '{"type":"buttons","slot":4,"mask":0}',
    '{"type":"buttons","slot":0,"mask":128}',
    '{"type":"buttons","slot":0,"mask":1.5}',
    '{"type":"buttons","slot":0,"mask":1,"seat":1}',
    '{"type":"join","slot":0,"look":{"name":"fifteen letters"}}',
    '{"type":"join","slot":0,"look":{"color":8}}',
    '{"type":"start","after":1e999}',
  ];
  for (const packet of packets) assert.throws(() => decodeClientMessage(packet), ProtocolError, packet);
});

Deno.test("any packet decodes to exactly its JSON, or throws an error short enough for a close frame", () => {
  const keys = fc.constantFrom("type", "slot", "look", "mask", "tick", "client", "__proto__", "constructor");
  const wrongField = fc.tuple(clientMessages, keys, fc.jsonValue())
    .map(([message, key, value]) => JSON.stringify({ ...message, [key]: value }));
  const wrongText = fc.tuple(clientMessages, fc.nat(60), fc.nat(3), fc.string({ unit: "binary", maxLength: 2 }))
    .map(([message, at, cut, put]) => [...JSON.stringify(message)].toSpliced(at, cut, put).join(""));
  const deep = fc.constantFrom("[".repeat(512) + "]".repeat(512), '{"type":'.repeat(100) + "0" + "}".repeat(100));
  fc.assert(
    fc.property(
      fc.oneof(fc.string({ unit: "binary" }), fc.uint8Array(), fc.json(), wrongField, wrongText, deep),
      (packet) => {
        let message;
        try {
          message = decodeClientMessage(packet);
        } catch (error) {
          return error instanceof ProtocolError && Buffer.byteLength(error.message) <= 123;
        }
        assert.deepEqual(message, JSON.parse(packet as string));
      },
    ),
    { seed: 1, numRuns: 3000 },
  );
});
