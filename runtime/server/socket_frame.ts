import { Buffer } from "node:buffer";
import type { Packet } from "../../engine/protocol/mod.ts";

/** The first byte: the last fragment of a message, and its kind. */
const WHOLE_TEXT = 0x81;
const WHOLE_BINARY = 0x82;
/** The second byte is the length, or else says that this follows in two bytes or in eight. */
const LENGTH_IN_TWO = 126;
const LENGTH_IN_EIGHT = 127;

/**
 * A packet as a server's WebSocket frame (RFC 6455, section 5.2). `ws` would write the header and the payload as two
 * buffers, which under Deno takes half as long again as writing one.
 */
export function socketFrame(packet: Packet): Buffer {
  const isText = typeof packet === "string";
  const length = isText ? Buffer.byteLength(packet) : packet.length;
  const lengthBytes = length < LENGTH_IN_TWO ? 0 : length <= 0xffff ? 2 : 8;
  const start = 2 + lengthBytes;
  const frame = Buffer.allocUnsafe(start + length);
  frame[0] = isText ? WHOLE_TEXT : WHOLE_BINARY;
  frame[1] = lengthBytes === 0 ? length : lengthBytes === 2 ? LENGTH_IN_TWO : LENGTH_IN_EIGHT;
  if (lengthBytes === 2) frame.writeUInt16BE(length, 2);
  if (lengthBytes === 8) frame.writeBigUInt64BE(BigInt(length), 2);
  if (isText) frame.write(packet, start);
  else frame.set(packet, start);
  return frame;
}
