import * as v from "valibot";
import { type ClientMessage, ClientMessageSchema } from "./client_messages.ts";
import type { ServerMessage } from "./server_messages.ts";

/** Raised by any change that an open page of the last release would misread. */
export const PROTOCOL_VERSION = 1;

/** What a host's page names as its WebSocket protocol, ahead of `key.<the host's key>`. */
export const SUBPROTOCOL = "rockpool";

/** The largest message that a client may send. */
export const MAX_CLIENT_MESSAGE_BYTES = 1024;

/** A message as it travels: JSON, or the bytes of a snapshot. */
export type Packet = string | Uint8Array;

/** A packet that is no message. Its text repeats nothing from the packet, so it is safe to send back or to log. */
export class ProtocolError extends Error {
  override readonly name = "ProtocolError";
}

/** Prepares a message for the wire. One packet can go to any number of clients. */
export function encodeMessage(message: ClientMessage | ServerMessage): Packet {
  return message.type === "snapshot" ? message.bytes : JSON.stringify(message);
}

/** Reads a packet from a client, which may hold anything. Throws a {@link ProtocolError} if it is no message. */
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

/** Reads a packet from the server, which a page trusts as it trusts its own script. */
export function decodeServerMessage(packet: Packet): ServerMessage {
  return typeof packet === "string" ? JSON.parse(packet) : { type: "snapshot", bytes: packet };
}
