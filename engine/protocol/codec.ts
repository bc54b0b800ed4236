/** Converts between protocol messages and WebSocket packets. */
import * as v from "valibot";
import { type ClientMessage, ClientMessageSchema } from "./client_messages.ts";
import type { ServerMessage } from "./server_messages.ts";

/** Increase this with any change that a page still open from the previous release would misread. */
export const PROTOCOL_VERSION = 1;

/** The WebSocket subprotocol that the host's page requests. It lists `key.<the host's key>` after it. */
export const SUBPROTOCOL = "rockpool";

/** The largest message that a client may send. */
export const MAX_CLIENT_MESSAGE_BYTES = 1024;

/** An encoded message: JSON text, or the bytes of a snapshot. */
export type Packet = string | Uint8Array;

/**
 * A packet is not a valid message. The error's text quotes nothing from the packet, so it is safe to send back or log.
 */
export class ProtocolError extends Error {
  override readonly name = "ProtocolError";
}

/** Encodes a message. The same packet can be sent to any number of clients. */
export function encodeMessage(message: ClientMessage | ServerMessage): Packet {
  return message.type === "snapshot" ? message.bytes : JSON.stringify(message);
}

/** Decodes and validates an untrusted packet from a client. Throws a {@link ProtocolError} if it is invalid. */
export function decodeClientMessage(packet: Packet): ClientMessage {
  if (typeof packet !== "string") throw new ProtocolError("The message is not text.");
  let json: unknown;
  try {
    json = JSON.parse(packet);
  } catch {
    throw new ProtocolError("The message is not JSON.");
  }
  const result = v.safeParse(ClientMessageSchema, json, { abortEarly: true });
  if (!result.success) throw new ProtocolError(`The message is not part of protocol version ${PROTOCOL_VERSION}.`);
  return result.output;
}

/** Decodes a packet from the server. It is not validated, because the page's own script comes from that server. */
export function decodeServerMessage(packet: Packet): ServerMessage {
  return typeof packet === "string" ? JSON.parse(packet) : { type: "snapshot", bytes: packet };
}
