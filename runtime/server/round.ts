/**
 * One round in progress on the server: its timeline, its seats and their queued inputs, its score and its outgoing
 * frames.
 */
import { TICKS_PER_SECOND } from "../../engine/ecs/mod.ts";
import { MAX_PRESSES_PER_SEAT, type PlayerSetup } from "../../engine/game/mod.ts";
import { FISH_SIZE } from "../../engine/map/mod.ts";
import { type Input, InputQueue, MAX_PLAYERS, type RoundSetup, type WidgetPress } from "../../engine/protocol/mod.ts";
import type { Library, RoundStorage } from "../library/mod.ts";
import type { LoadedMap } from "../maps/mod.ts";
import { RoundTimeline } from "../replay/mod.ts";
import { FrameFeed } from "./frame_feed.ts";
import type { RoomMember } from "./members.ts";
import { mapView, type RoomContent } from "./room_content.ts";
import type { Player } from "./roster.ts";

/** The longest that a round waits for a screen to draw its map. */
const MAX_READY_WAIT_TICKS = 3 * TICKS_PER_SECOND;
/** Mods' storage is saved this often, so that a power cut costs little. */
const SAVE_INTERVAL_TICKS = 5 * TICKS_PER_SECOND;

/** Which round to play, where, and with whom. */
export interface RoundOptions {
  readonly number: number;
  readonly map: LoadedMap;
  readonly seed: number;
  readonly players: readonly Player[];
  /** Each fish's starting state. If it is given, there is no countdown. */
  readonly places?: ReadonlyMap<Player, PlayerSetup>;
}

export class Round {
  readonly number: number;
  readonly content: RoomContent;
  readonly timeline: RoundTimeline;
  readonly #storage: RoundStorage;
  readonly #seats: Player[];
  readonly #inputs: InputQueue[];
  readonly #presses: WidgetPress[] = [];
  #feed: { readonly map: LoadedMap; readonly frames: FrameFeed } | undefined;
  #readyWaitTicks = MAX_READY_WAIT_TICKS;
  /** The player who has been credited with the win. Null means a draw, and undefined that the round is not over. */
  #credited: Player | null | undefined;

  constructor(content: RoomContent, library: Library, { number, map, seed, players, places }: RoundOptions) {
    this.number = number;
    this.content = content;
    this.#storage = library.openStorage(content.mods.ready.map(({ manifest }) => manifest.id));
    this.timeline = new RoundTimeline(content.mods, {
      map,
      seed,
      players: players.map((player) => ({ ...places?.get(player), ...player.bot && { bot: player.bot } })),
      ...places && { rules: { countdown: 0 } },
      settings: content.selection.settings,
      storage: this.#storage.initial,
    });
    this.#seats = [...players];
    this.#inputs = players.map(() => new InputQueue());
  }

  get map(): LoadedMap {
    return this.timeline.recording.options.map;
  }

  /** The set-up that clients need. It can change: a reload may change the items, and a retry the map. */
  get setup(): RoundSetup {
    const { number, map } = this;
    const terrain = map.map.terrain.toGrid();
    return {
      number,
      map: mapView(map),
      terrain,
      items: this.timeline.simulation.items(),
      images: this.content.preloadImages(),
    };
  }

  get seats(): readonly Player[] {
    return this.#seats;
  }

  /** The tick that will run next. */
  get tick(): number {
    return this.timeline.tick;
  }

  get over(): boolean {
    return this.timeline.simulation.round.phase === "over";
  }

  /**
   * Gives a late joiner a fish, if that is fair to the others: during the countdown, when at most one person is
   * playing, or when all the people playing share the joiner's screen. `people` is everyone in the room's roster who is
   * not a bot.
   */
  admit(player: Player, people: readonly Player[]): void {
    if (this.over || this.#seats.length >= MAX_PLAYERS || this.#seats.includes(player)) return;
    const rivals = people.filter((person) => this.#seats.includes(person));
    const together = rivals.every(({ owner }) => owner?.client === player.owner?.client);
    if (this.timeline.simulation.round.phase !== "countdown" && rivals.length > 1 && !together) return;
    const seat = this.timeline.addPlayer();
    this.#seats[seat] = player;
    this.#inputs[seat] = new InputQueue();
  }

  /** The positions of the living fish, except those that would be inside a wall or out of bounds on the given map. */
  placesOn({ map }: LoadedMap): Map<Player, PlayerSetup> {
    return new Map(
      this.timeline.simulation.players().flatMap(({ x, y, alive }, seat) => {
        const buried = map.terrain.overlapsSolid(x, y, FISH_SIZE.width, FISH_SIZE.height);
        const inside = x > 0 && x < map.width && y > 0 && y < map.height;
        return alive && inside && !buried ? [[this.#seats[seat], { x, y }]] : [];
      }),
    );
  }

  /** Takes a player's fish out of the round, if they have one. */
  forfeit(player: Player): void {
    const seat = this.#seats.indexOf(player);
    if (seat >= 0) this.timeline.removePlayer(seat);
  }

  press(player: Player, input: Input): void {
    this.#inputs[this.#seats.indexOf(player)]?.push(input);
  }

  /** Presses a widget's button in the next tick. The simulation checks that the button is shown to this seat. */
  pressWidget(player: Player, widget: number): void {
    const seat = this.#seats.indexOf(player);
    if (seat < 0 || this.#presses.filter((press) => press.seat === seat).length >= MAX_PRESSES_PER_SEAT) return;
    this.#presses.push({ seat, widget });
  }

  /**
   * Returns true if this tick is spent waiting for clients to draw the map. A round that has begun never waits again.
   */
  waitForScreens(screensReady: () => boolean): boolean {
    if (this.#readyWaitTicks > 0) this.#readyWaitTicks = screensReady() ? 0 : this.#readyWaitTicks - 1;
    return this.#readyWaitTicks > 0;
  }

  step(): void {
    this.timeline.step(this.#inputs.map((queue) => queue.take(this.tick)), this.#presses.splice(0));
    if (this.tick % SAVE_INTERVAL_TICKS === 0) this.#save();
  }

  /** Credits the winner, or takes the win back after a rewind. Returns whether anything changed. */
  updateScore(): boolean {
    const { phase, winner: seat } = this.timeline.simulation.round;
    const winner = phase === "over" ? this.#seats[seat ?? -1] ?? null : undefined;
    if (winner === this.#credited) return false;
    if (this.#credited) this.#credited.wins--;
    if (winner) winner.wins++;
    this.#credited = winner;
    this.#save();
    return true;
  }

  /** Sends the frame of the tick that has just run, unless it is skipped for being `late` or after a large frame. */
  sendFrameIfDue(members: readonly RoomMember[], late: boolean): void {
    if (this.#frames().due(late)) this.sendFrame(members);
  }

  /** Sends the last tick's frame if it was skipped. Call it when the clock stops, since no other frame will follow. */
  flushFrame(members: readonly RoomMember[]): void {
    if (!this.timeline.busy && this.#frames().stale) this.sendFrame(members);
  }

  /** Sends the current frame. */
  sendFrame(members: readonly RoomMember[]): void {
    const seatsOf = (client: number): number[] =>
      this.#seats.flatMap(({ owner }, seat) => owner?.client === client ? [seat] : []);
    const recipients = members.flatMap(({ id, link }) => link ? [{ link, seats: seatsOf(id) }] : []);
    this.#frames().send(this.timeline.frame(), this.timeline.simulation.world, recipients);
  }

  /** Releases the mods for the next round, and saves their storage. */
  close(): void {
    this.timeline.close();
    this.#save();
  }

  #save(): void {
    this.#storage.save(this.timeline.storage());
  }

  #frames(): FrameFeed {
    const { map } = this;
    if (this.#feed?.map !== map) {
      this.#feed = { map, frames: new FrameFeed(map.map.terrain, (seat) => this.#inputs[seat].acknowledged) };
    }
    return this.#feed.frames;
  }
}
