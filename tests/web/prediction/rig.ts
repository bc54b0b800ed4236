import type { MatchSetup } from "../../../engine/game/mod.ts";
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
import { Playground } from "../../engine/game/playground.ts";
import { jitter } from "../../support/lag_proxy.ts";
import { Screen } from "./screen.ts";

interface Options extends Partial<MatchSetup> {
  mod?: (mod: Mod) => void;
  /** Each way, in milliseconds. */
  delay?: [least: number, most: number];
  /** Pictures a second. Below 30, the page is taken to be busy between them and hears nothing. */
  fps?: number;
}

/** A match and a screen, with a slow line between them. Time is simulated, so each run is the same. */
export class Rig {
  readonly playground: Playground;
  readonly screen: Screen;
  readonly round: RoundSetup;
  /** Every effect of the match. */
  readonly effects: Effect[] = [];
  /** While false, the page is in a hidden tab: it draws nothing, and its timers fire once a second. */
  visible = true;
  /** Until this time, the line carries nothing. */
  stalledUntil = 0;
  now = 0;
  #speed = 1;
  readonly #fps: number;
  readonly #delay: () => number;
  readonly #feed: FrameFeed;
  readonly #inputs = [new InputQueue(), new InputQueue()];
  readonly #seats;
  readonly #up: { at: number; message: ClientMessage }[] = [];
  readonly #down: { at: number; message: ServerMessage }[] = [];
  readonly #due = { tick: 0, picture: 7, poll: 3 };
  readonly #link = { behind: false, send: (bytes: Uint8Array) => this.#tell({ type: "snapshot", bytes }) };

  constructor({ mod = () => {}, delay = [40, 60], fps = 60, map = flatMap(), ...setup }: Options = {}) {
    const players = setup.players ?? [{ x: 300 }];
    this.playground = new Playground({ ...setup, map, players }, { test: mod });
    [this.#fps, this.#delay] = [fps, jitter(...delay)];
    this.#feed = new FrameFeed(map.terrain, (seat) => this.#inputs[seat].acknowledged);
    this.#seats = players.map((_, id) => {
      return { id, name: "", color: 0, species: 0, owner: { client: 1, slot: id }, bot: null, away: false, wins: 0 };
    });
    this.screen = new Screen((message) => this.#up.push({ at: this.now + this.#delay(), message }), () => this.now);
    const view = { id: "map", title: "Map", scenery: map.scenery };
    this.round = { number: 1, map: view, terrain: map.terrain.toGrid(), items: [], images: [] };
    this.#tell({ type: "welcome", client: 1 } as ServerMessage);
    this.#tell({ type: "round", round: this.round });
    this.speed = 1;
  }

  /** Where the server has the first seat's fish. */
  get truth() {
    return this.playground.players[0];
  }

  set speed(speed: number) {
    this.#speed = speed;
    this.#due.tick = this.now;
    const room = { players: this.#seats, seats: this.#seats, map: "map", mods: [], paused: false, speed };
    this.#tell({ type: "room", room } as unknown as ServerMessage);
  }

  /** Holds buttons, and lets time pass. */
  play(milliseconds: number, ...buttons: Button[]) {
    this.screen.hold(...buttons);
    return this.wait(milliseconds);
  }

  wait(milliseconds: number) {
    for (const end = this.now + milliseconds; this.now < end; this.now++) {
      const [now, due] = [this.now, this.#due];
      const open = now >= this.stalledUntil;
      while (open && this.#up[0]?.at <= now) this.#serve(this.#up.shift()!.message);
      if (this.#speed > 0 && now >= due.tick) {
        due.tick += 1000 / 60 / this.#speed;
        this.step();
      }
      if (this.#fps < 30 && now < due.picture) continue;
      while (open && this.#down[0]?.at <= now) this.screen.hear(this.#down.shift()!.message);
      if (now >= due.poll) {
        due.poll = now + (this.visible ? POLL_MS : 1000);
        this.screen.netplay.poll();
      }
      if (now < due.picture) continue;
      due.picture += 1000 / this.#fps;
      if (this.visible) this.screen.draw();
    }
    return this;
  }

  /** Lets time pass until there is one more picture. */
  nextPicture() {
    for (const seen = this.screen.pictures.length; this.screen.pictures.length === seen;) this.wait(1);
    return this.screen.fish;
  }

  /** Lets the clocks find each other, and forgets the pictures so far. */
  settle() {
    this.wait(1500).screen.pictures.splice(0, this.screen.pictures.length - 1);
    return this;
  }

  step() {
    const { match } = this.playground;
    match.step(this.#inputs.map((queue) => queue.take(match.world.time.tick)));
    this.publish();
  }

  publish() {
    const { match } = this.playground;
    const frame = match.frame();
    this.effects.push(...frame.effects);
    this.#feed.send(frame, match.world, [{ link: this.#link, seats: this.#seats.map(({ id }) => id) }]);
  }

  #serve(message: ClientMessage) {
    if (message.type === "buttons") this.#inputs[message.slot].push(message);
    if (message.type === "ping") this.#tell({ type: "pong", at: message.at, tick: this.playground.world.time.tick });
  }

  #tell(message: ServerMessage) {
    this.#down.push({ at: this.now + this.#delay(), message });
  }
}
