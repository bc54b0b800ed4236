/**
 * Decodes and keeps the messages that one test client receives, so that a test can wait for a condition instead of
 * sleeping.
 */
import {
  decodeServerMessage,
  type Effect,
  type Frame,
  type Packet,
  type RoomView,
  type RoundSetup,
  type ServerMessage,
} from "../../../engine/protocol/mod.ts";
import { decodeSnapshot, FrameDecoder } from "../../../engine/protocol/wire/mod.ts";

/** Only a failing test waits this long. */
export const WAIT_TIMEOUT_MS = 60_000;

export class MessageLog {
  messages: Exclude<ServerMessage, { type: "snapshot" }>[] = [];
  effects: Effect[] = [];
  room?: RoomView;
  round?: RoundSetup | null;
  frame?: Frame;
  #decoder = new FrameDecoder();
  #waiting = new Set<() => void>();

  receive(packet: Packet) {
    const message = decodeServerMessage(packet);
    if (message.type === "snapshot") {
      this.frame = decodeSnapshot(message.bytes, this.#decoder).frame;
      this.effects.push(...this.frame.effects);
    } else this.messages.push(message);
    if (message.type === "room") this.room = message.room;
    if (message.type === "round") [this.round, this.frame, this.effects] = [message.round, undefined, []];
    for (const check of this.#waiting) check();
  }

  last<Type extends ServerMessage["type"]>(type: Type) {
    return this.messages.findLast((message) => message.type === type) as
      | Extract<ServerMessage, { type: Type }>
      | undefined;
  }

  fish(seat: number) {
    return this.frame?.fish[seat];
  }

  /** Resolves with the first truthy value of `test`, which is tried after every message. */
  until<T>(test: () => T): Promise<NonNullable<T>> {
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => {
        this.#waiting.delete(check);
        reject(new Error(`Gave up waiting for ${test}\n${JSON.stringify({ room: this.room, frame: this.frame })}`));
      }, WAIT_TIMEOUT_MS);
      const check = () => {
        const value = test();
        if (!value) return;
        clearTimeout(timer);
        this.#waiting.delete(check);
        resolve(value);
      };
      this.#waiting.add(check);
      check();
    });
  }

  playing() {
    return this.until(() => this.frame?.round.phase === "playing");
  }

  ticks(count: number) {
    const from = this.frame!.tick;
    return this.until(() => this.frame!.tick >= from + count);
  }
}
