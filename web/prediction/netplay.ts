/**
 * The client's real-time networking: decodes frames, sends buttons and pings, and drives prediction. It uses no browser
 * API, so tests can run it directly.
 */
import { type Signal, signal } from "@preact/signals";
import { Terrain } from "../../engine/map/terrain.ts";
import type {
  ButtonMask,
  ClientMessage,
  FishView,
  Frame,
  RoomView,
  RoundSetup,
  ServerMessage,
} from "../../engine/protocol/mod.ts";
import { decodeSnapshot, FrameDecoder } from "../../engine/protocol/wire/mod.ts";
import { type Corrections, Prediction, type PredictionOutput } from "./prediction.ts";

/** How often {@link Netplay.poll} should be called. In play, each call sends a ping. */
export const POLL_MS = 100;

const IDLE_PING_MS = 1000;
/** A server that leaves a ping unanswered for this long counts as unresponsive. */
const PONG_TIMEOUT_MS = 1500;
const ROUND_TRIP_SAMPLES = 9;
/** The displayed ping is updated only this often, so that it can be read. */
const PING_DISPLAY_MS = 500;

/** Statistics of prediction in this round. */
export interface NetplayStatus {
  /** How many ticks ahead of the newest frame the local fish were last drawn. */
  readonly lead: number;
  readonly corrections: Readonly<Corrections>;
  /** Every fish, as it was last drawn. */
  readonly fish: readonly FishView[];
}

/** Pass it every message from the server, call `poll` on a timer, and call `draw` for each render. */
export class Netplay {
  /** The median round trip in milliseconds, or null until a ping has been answered. */
  readonly ping: Signal<number | null> = signal(null);
  /** The connection is open, but the server is not answering. */
  readonly unresponsive: Signal<boolean> = signal(false);
  /** The match's speed: 1 is normal, and 0 is paused. */
  speed = 1;
  readonly #send: (message: ClientMessage) => void;
  readonly #now: () => number;
  readonly #decoder = new FrameDecoder();
  #prediction: Prediction | undefined;
  /** Identifies the round and the terrain that `#prediction` is for. */
  #roundKey = "";
  #client = 0;
  /** The seat of each local player, by slot. */
  #seats = new Map<number, number>();
  #sequence = 0;
  #roundTrips: number[] = [];
  #pingedAt = -Infinity;
  #waitingSince = Infinity;
  #displayedAt = -Infinity;
  #tick = 0;
  #drawn: readonly FishView[] = [];

  constructor(send: (message: ClientMessage) => void, now: () => number = () => performance.now()) {
    this.#send = send;
    this.#now = now;
  }

  get status(): NetplayStatus {
    const { corrections = { count: 0, largest: 0 }, time = this.#tick } = this.#prediction ?? {};
    return { lead: time - this.#tick, corrections: { ...corrections }, fish: this.#drawn };
  }

  /** Handles a message from the server. Pass every message, in order. For a snapshot, it returns the frame to show. */
  receive(message: ServerMessage): Frame | undefined {
    const now = this.#now();
    if (message.type === "welcome" || message.type === "pong") {
      this.#waitingSince = Infinity;
      this.unresponsive.value = false;
    }
    if (message.type === "welcome") {
      this.#client = message.client;
      this.#roundKey = "";
      this.#pingedAt = -Infinity;
    }
    if (message.type === "round") this.#onRound(message.round);
    if (message.type === "room") this.#onRoom(message.room, now);
    if (message.type === "pong") this.#onPong(message.at, message.tick, now);
    if (message.type !== "snapshot") return undefined;
    const snapshot = decodeSnapshot(message.bytes, this.#decoder);
    this.#tick = snapshot.frame.tick;
    if (!this.#prediction) return snapshot.frame;
    this.#prediction.clock.roundTrip = this.#roundTrip;
    return this.#prediction.receive(snapshot, now);
  }

  /** Sends the buttons that a slot's player holds from now on, and applies them to the prediction at once. */
  press(slot: number, mask: ButtonMask): void {
    const seat = this.#seats.get(slot);
    const input = seat === undefined ? undefined : this.#prediction?.press(seat, mask, ++this.#sequence, this.#now());
    this.#send({ type: "buttons", slot, mask, ...input });
  }

  /**
   * Replaces the local fish among the server's interpolated `fish` with predicted ones. Call it once for each render.
   */
  draw(fish: readonly FishView[], now: number = this.#now()): PredictionOutput {
    const output = this.#prediction?.draw(fish, now) ?? { fish, effects: [] };
    this.#drawn = output.fish;
    return output;
  }

  /** Pings the server if a ping is due, and updates `unresponsive`. */
  poll(): void {
    const now = this.#now();
    const playing = this.#seats.size > 0 && this.speed > 0;
    if (!playing && now - this.#pingedAt < IDLE_PING_MS) return;
    // If the page itself was frozen, the answer may have arrived but not been handled yet, so restart the timeout.
    if (now - this.#pingedAt > PONG_TIMEOUT_MS) this.#waitingSince = Infinity;
    if (now - this.#waitingSince > PONG_TIMEOUT_MS) this.unresponsive.value = true;
    this.#waitingSince = Math.min(this.#waitingSince, now);
    this.#pingedAt = now;
    this.#send({ type: "ping", at: now });
  }

  get #roundTrip(): number {
    return this.#roundTrips.toSorted((a, b) => a - b)[this.#roundTrips.length >> 1] ?? 0;
  }

  /** The server sends the same round again when its mods are reloaded. The existing prediction is then kept. */
  #onRound(round: RoundSetup | null): void {
    const roundKey = JSON.stringify(round && [round.number, round.terrain]);
    if (roundKey !== this.#roundKey) this.#prediction = round ? new Prediction(new Terrain(round.terrain)) : undefined;
    this.#roundKey = roundKey;
  }

  #onRoom({ seats, players, paused, speed = 1 }: RoomView, now: number): void {
    this.#seats = new Map(
      seats.flatMap(({ id, owner }, seat) =>
        owner?.client === this.#client && players.some((player) => player.id === id) ? [[owner.slot, seat]] : []
      ),
    );
    this.speed = paused ? 0 : speed;
    this.#prediction?.retainSeats([...this.#seats.values()]);
    this.#prediction?.clock.setSpeed(this.speed, now);
  }

  #onPong(sentAt: number, tick: number, now: number): void {
    this.#roundTrips = [...this.#roundTrips, now - sentAt].slice(-ROUND_TRIP_SAMPLES);
    this.#prediction?.clock.onPong(sentAt, tick);
    if (now - this.#displayedAt < PING_DISPLAY_MS) return;
    this.#displayedAt = now;
    this.ping.value = Math.round(this.#roundTrip);
  }
}
