/** Reads one client's WebSocket traffic, to count the inputs that the server may have applied after their tick. */
import { decodeClientMessage, decodeServerMessage, type Packet } from "../../../engine/protocol/mod.ts";
import { decodeSnapshot, FrameDecoder } from "../../../engine/protocol/wire/mod.ts";

/** Pass it every packet, in order, from the start of a connection that has one player. */
export class InputTimings {
  /** How many inputs were not acknowledged by the frame of their own tick, even if a busy server skipped that frame. */
  late: number = 0;
  readonly #decoder = new FrameDecoder();
  readonly #pending: { readonly tick: number; readonly sequence: number }[] = [];
  #lastMask = 0;

  /** Whether no button is held, and the server has applied every input. */
  get released(): boolean {
    return this.#lastMask === 0 && this.#pending.length === 0;
  }

  onSent(packet: Packet): void {
    const message = decodeClientMessage(packet);
    if (message.type !== "buttons") return;
    const { mask, tick, sequence } = message;
    this.#lastMask = mask;
    if (tick !== undefined && sequence !== undefined) this.#pending.push({ tick, sequence });
  }

  onReceived(packet: Packet): void {
    const message = decodeServerMessage(packet);
    if (message.type !== "snapshot") return;
    const { frame, reports: [report] } = decodeSnapshot(message.bytes, this.#decoder);
    while (report && this.#pending[0]?.sequence <= report.sequence) {
      // A frame carries the number of the tick that will run next.
      if (this.#pending.shift()!.tick !== frame.tick - 1) this.late++;
    }
  }
}
