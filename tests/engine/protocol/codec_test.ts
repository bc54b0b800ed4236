import assert from "node:assert/strict";
import * as fc from "fast-check";
import { type ClientMessage, decodeClientMessage, encodeMessage, ProtocolError } from "../../../engine/protocol/mod.ts";

const GOOD: ClientMessage[] = [
  { type: "buttons", slot: 3, mask: 127 },
  { type: "join", slot: 0, look: { name: "Ray", color: 7, species: 3 } },
  { type: "setBot", player: 4, skill: "hard" },
  { type: "start", after: 0 },
  { type: "lobby" },
];

Deno.test("a client's message survives the wire", () => {
  for (const message of GOOD) assert.deepEqual(decodeClientMessage(encodeMessage(message)), message);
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

Deno.test("any packet gives a message or a clean refusal", () => {
  const damaged = fc.tuple(fc.constantFrom(...GOOD), fc.constantFrom("type", "slot", "look", "mask"), fc.jsonValue())
    .map(([message, key, value]) => JSON.stringify({ ...message, [key]: value }));
  fc.assert(
    fc.property(fc.oneof(fc.string(), fc.json(), damaged), (packet) => {
      let message;
      try {
        message = decodeClientMessage(packet);
      } catch (error) {
        return error instanceof ProtocolError;
      }
      return typeof message.type === "string";
    }),
    { seed: 1, numRuns: 1000 },
  );
});
