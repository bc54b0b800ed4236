import {
  type Button,
  type ClientMessage,
  type Effect,
  type FishView,
  maskOf,
  type ServerMessage,
} from "../../../engine/protocol/mod.ts";
import { Netplay } from "../../../web/prediction/mod.ts";
import { interpolateFish } from "../../../web/scene/interpolation.ts";
import { JitterBuffer } from "../../../web/scene/jitter_buffer.ts";

/** A page without its canvas: the real prediction and interpolation, and a record of what they would have shown. */
export class HeadlessClient {
  readonly netplay: Netplay;
  /** The fish of each picture. */
  renders: (readonly FishView[])[] = [];
  effects: Effect[] = [];
  readonly #buffer = new JitterBuffer((frame) => this.effects.push(...frame.effects));

  constructor(send: (message: ClientMessage) => void, readonly now: () => number) {
    this.netplay = new Netplay(send, now);
  }

  /** The first seat's fish, in the last picture. */
  get fish() {
    return this.renders.at(-1)![0];
  }

  get corrections() {
    return this.netplay.status.corrections;
  }

  /** How far the first seat's fish went along an axis between pictures. */
  steps(axis: "x" | "y") {
    return this.renders.slice(1).map(([fish], i) => fish[axis] - this.renders[i][0][axis]);
  }

  receive(message: ServerMessage) {
    const frame = this.netplay.receive(message);
    if (frame) this.#buffer.push(frame, this.now());
  }

  hold(...buttons: Button[]) {
    this.netplay.press(0, maskOf(...buttons));
  }

  draw() {
    const moment = this.#buffer.advance(this.now());
    if (!moment) return;
    const { fish, effects } = this.netplay.draw(interpolateFish(moment));
    this.renders.push(fish);
    this.effects.push(...effects);
  }
}

/** What the fish among some effects did, in order. */
export function actionsOf(effects: readonly Effect[]) {
  return effects.flatMap((effect) => effect.kind === "fish" ? [effect.action] : []);
}
