/** A game and a headless client joined by a simulated network, on simulated time, so that every run is the same. */
import type { SimulationSetup } from "../../../engine/game/mod.ts";
import { flatMap } from "../../../engine/map/mod.ts";
import {
  type Button,
  type ClientMessage,
  type Effect,
  InputQueue,
  type RoundSetup,
  type ServerMessage,
} from "../../../engine/protocol/mod.ts";
import { FrameFeed } from "../../../runtime/server/frame_feed.ts";
import type { Mod } from "../../../sdk/mod_api.ts";
import { POLL_MS } from "../../../web/prediction/mod.ts";
import { TestGame } from "../../engine/game/test_game.ts";
import { jitter } from "../../support/lag_proxy.ts";
import { HeadlessClient } from "./headless_client.ts";

interface Options extends Partial<SimulationSetup> {
  mod?: (mod: Mod) => void;
  /** The network delay in each direction, in milliseconds. */
  delay?: [min: number, max: number];
  /** Renders a second. Below 30, the page counts as busy between renders, and handles no messages then. */
  fps?: number;
}

/** Stands in for the server's room and clock, and uses its real input queues and frame feed. */
export class SimulatedSession {
  readonly game: TestGame;
  readonly client: HeadlessClient;
  readonly round: RoundSetup;
  /** Every effect of the match. */
  readonly effects: Effect[] = [];
  /** While false, the page is in a hidden tab: it draws nothing, and its timers fire once a second. */
  visible = true;
  /** Until this time, the network delivers nothing. */
  stalledUntil = 0;
  now = 0;
  #speed = 1;
  readonly #fps: number;
  readonly #delay: () => number;
  readonly #feed: FrameFeed;
  readonly #inputs = [new InputQueue(), new InputQueue()];
  readonly #seats;
  readonly #toServer: { at: number; message: ClientMessage }[] = [];
  readonly #toClient: { at: number; message: ServerMessage }[] = [];
  readonly #due = { tick: 0, render: 7, poll: 3 };
  readonly #link = { behind: false, send: (bytes: Uint8Array) => this.#sendToClient({ type: "snapshot", bytes }) };

  constructor({ mod = () => {}, delay = [40, 60], fps = 60, map = flatMap(), ...setup }: Options = {}) {
    const players = setup.players ?? [{ x: 300 }];
    this.game = new TestGame({ ...setup, map, players }, { test: mod });
    [this.#fps, this.#delay] = [fps, jitter(...delay)];
    this.#feed = new FrameFeed(map.terrain, (seat) => this.#inputs[seat].acknowledged);
    this.#seats = players.map((_, id) => {
      return { id, name: "", color: 0, species: 0, owner: { client: 1, slot: id }, bot: null, away: false, wins: 0 };
    });
    this.client = new HeadlessClient(
      (message) => this.#toServer.push({ at: this.now + this.#delay(), message }),
      () => this.now,
    );
    const view = { id: "map", title: "Map", scenery: map.scenery };
    this.round = { number: 1, map: view, terrain: map.terrain.toGrid(), items: [], images: [] };
    this.#sendToClient({ type: "welcome", client: 1 } as ServerMessage);
    this.#sendToClient({ type: "round", round: this.round });
    this.speed = 1;
  }

  /** Where the server has the first seat's fish. */
  get serverFish() {
    return this.game.players[0];
  }

  set speed(speed: number) {
    this.#speed = speed;
    this.#due.tick = this.now;
    const room = { players: this.#seats, seats: this.#seats, map: "map", mods: [], paused: false, speed };
    this.#sendToClient({ type: "room", room } as unknown as ServerMessage);
  }

  /** Holds buttons, and lets time pass. */
  play(milliseconds: number, ...buttons: Button[]) {
    this.client.hold(...buttons);
    return this.wait(milliseconds);
  }

  wait(milliseconds: number) {
    for (const end = this.now + milliseconds; this.now < end; this.now++) {
      const [now, due] = [this.now, this.#due];
      const open = now >= this.stalledUntil;
      while (open && this.#toServer[0]?.at <= now) this.#handleOnServer(this.#toServer.shift()!.message);
      if (this.#speed > 0 && now >= due.tick) {
        due.tick += 1000 / 60 / this.#speed;
        this.step();
      }
      if (this.#fps < 30 && now < due.render) continue;
      while (open && this.#toClient[0]?.at <= now) this.client.receive(this.#toClient.shift()!.message);
      if (now >= due.poll) {
        due.poll = now + (this.visible ? POLL_MS : 1000);
        this.client.netplay.poll();
      }
      if (now < due.render) continue;
      due.render += 1000 / this.#fps;
      if (this.visible) this.client.draw();
    }
    return this;
  }

  /** Advances time to the next render, and returns the first seat's fish in it. */
  nextRender() {
    for (const seen = this.client.renders.length; this.client.renders.length === seen;) this.wait(1);
    return this.client.fish;
  }

  /** Gives the client's clocks time to synchronise with the server, and discards all renders but the last. */
  settle() {
    this.wait(1500).client.renders.splice(0, this.client.renders.length - 1);
    return this;
  }

  step() {
    const { simulation } = this.game;
    simulation.step(this.#inputs.map((queue) => queue.take(simulation.world.time.tick)));
    this.publish();
  }

  publish() {
    const { simulation } = this.game;
    const frame = simulation.frame();
    this.effects.push(...frame.effects);
    this.#feed.send(frame, simulation.world, [{ link: this.#link, seats: this.#seats.map(({ id }) => id) }]);
  }

  #handleOnServer(message: ClientMessage) {
    if (message.type === "buttons") this.#inputs[message.slot].push(message);
    if (message.type === "ping") {
      this.#sendToClient({ type: "pong", at: message.at, tick: this.game.world.time.tick });
    }
  }

  #sendToClient(message: ServerMessage) {
    this.#toClient.push({ at: this.now + this.#delay(), message });
  }
}
