import type { Match } from "../../engine/game/mod.ts";
import { type Input, InputQueue, MAX_PLAYERS, type RoundSetup } from "../../engine/protocol/mod.ts";
import type { LoadedMap } from "../maps/mod.ts";
import { type Content, mapView } from "./content.ts";
import { FrameFeed } from "./frame_feed.ts";
import type { Guest } from "./guests.ts";
import type { Player } from "./roster.ts";

/** The longest that a round waits for a screen to draw its map. */
const CURTAIN_TICKS = 3 * 60;

/** Which round to play, where, and with whom. */
export interface RoundPlan {
  readonly number: number;
  readonly map: LoadedMap;
  readonly seed: number;
  readonly players: readonly Player[];
}

/** A match in progress, and who sits where in it. */
export class Round {
  readonly setup: RoundSetup;
  readonly #match: Match;
  readonly #seats: Player[];
  readonly #inputs: InputQueue[];
  readonly #feed: FrameFeed;
  #curtainTicks = CURTAIN_TICKS;

  constructor(content: Content, { number, map, seed, players }: RoundPlan) {
    this.#match = content.startMatch({ map: map.map, seed, players: players.map(({ bot }) => bot ? { bot } : {}) });
    this.#seats = [...players];
    this.#inputs = players.map(() => new InputQueue());
    this.#feed = new FrameFeed(map.map.terrain, (seat) => this.#inputs[seat].acknowledged);
    this.setup = { number, map: mapView(map), terrain: map.map.terrain.toGrid(), items: this.#match.items() };
  }

  get seats(): readonly Player[] {
    return this.#seats;
  }

  /** The tick that will run next. */
  get tick(): number {
    return this.#match.world.time.tick;
  }

  get warnings(): readonly string[] {
    return this.#match.warnings;
  }

  get over(): boolean {
    return this.#match.round.phase === "over";
  }

  get winner(): Player | undefined {
    return this.#seats[this.#match.round.winner ?? -1];
  }

  /** Gives a latecomer a fish, unless the round is over or all its seats have been used. */
  admit(player: Player): void {
    if (this.over || this.#seats.length >= MAX_PLAYERS) return;
    const seat = this.#match.addPlayer();
    this.#seats[seat] = player;
    this.#inputs[seat] = new InputQueue();
  }

  /** Takes a player's fish out of the round, if they have one. */
  forfeit(player: Player): void {
    const seat = this.#seats.indexOf(player);
    if (seat >= 0) this.#match.removePlayer(seat);
  }

  press(player: Player, input: Input): void {
    this.#inputs[this.#seats.indexOf(player)]?.push(input);
  }

  /** Whether this tick is spent waiting for the screens. Once the round has begun it never waits again. */
  waits(screensReady: () => boolean): boolean {
    if (this.#curtainTicks > 0) this.#curtainTicks = screensReady() ? 0 : this.#curtainTicks - 1;
    return this.#curtainTicks > 0;
  }

  step(): void {
    this.#match.step(this.#inputs.map((queue) => queue.take(this.tick)));
  }

  /** Sends the frame of the tick that has just run, unless the last was so large that this one is left out. */
  broadcast(guests: readonly Guest[]): void {
    if (!this.#feed.due()) return;
    const seatsOf = (client: number): number[] =>
      this.#seats.flatMap(({ owner }, seat) => owner?.client === client ? [seat] : []);
    const viewers = guests.flatMap(({ id, link }) => link ? [{ link, seats: seatsOf(id) }] : []);
    this.#feed.send(this.#match.frame(), this.#match.world, viewers);
  }
}
