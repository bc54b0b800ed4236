/**
 * A client without a canvas. It runs the page's real prediction and interpolation, and records what they would draw.
 */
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

/** The buttons to hold, one set after another, to run and jump both ways and then stop. */
export const LAP: readonly (readonly Button[])[] = [["left"], ["left", "jump"], ["right"], ["right", "jump"], []];

export class HeadlessClient {
  readonly netplay: Netplay;
  /** The fish of each render. */
  renders: (readonly FishView[])[] = [];
  effects: Effect[] = [];
  readonly #buffer = new JitterBuffer((frame) => this.effects.push(...frame.effects));

  constructor(send: (message: ClientMessage) => void, readonly now: () => number) {
    this.netplay = new Netplay(send, now);
  }

  /** The first seat's fish in the last render. */
  get fish() {
    return this.renders.at(-1)![0];
  }

  get corrections() {
    return this.netplay.status.corrections;
  }

  /** How far the first seat's fish moved along an axis from each render to the next. */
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
    const pair = this.#buffer.advance(this.now());
    if (!pair) return;
    const { fish, effects } = this.netplay.draw(interpolateFish(pair));
    this.renders.push(fish);
    this.effects.push(...effects);
  }
}

/** The fish actions in a list of effects, in order. */
export function actionsOf(effects: readonly Effect[]) {
  return effects.flatMap((effect) => effect.kind === "fish" ? [effect.action] : []);
}

export function countJumps(effects: readonly Effect[]): number {
  return actionsOf(effects).filter((action) => action === "jump").length;
}
