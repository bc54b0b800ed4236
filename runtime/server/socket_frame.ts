/** Encodes an outgoing message as a WebSocket frame in a single buffer. */
import { Buffer } from "node:buffer";
// @ts-types="@types/ws"
import * as ws from "ws";
import type { Packet } from "../../engine/protocol/mod.ts";

/** `ws` exports its frame encoder and marks it as public, but `@types/ws` does not declare it. */
const { Sender } = ws as unknown as {
  Sender: { frame(data: Packet, options: { fin: boolean; opcode: number }): Uint8Array[] };
};

/** The opcodes are those of RFC 6455, section 5.2. `fin` says that the frame holds a whole message. */
const TEXT_FRAME = { fin: true, opcode: 1 };
const BINARY_FRAME = { fin: true, opcode: 2 };

/**
 * Joins the header and the payload that `ws` makes for a packet. `WebSocket.send` would write them to the socket as two
 * buffers, which under Deno takes about 1.5 times as long as writing one.
 */
export function socketFrame(packet: Packet): Buffer {
  return Buffer.concat(Sender.frame(packet, typeof packet === "string" ? TEXT_FRAME : BINARY_FRAME));
}
