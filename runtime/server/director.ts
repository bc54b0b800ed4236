import { EventEmitter } from "node:events";
import { encodeMessage, type Packet, type RoomView } from "../../engine/protocol/mod.ts";
import type { LogEntry } from "../bridge/mod.ts";
import type { Library, Lineup } from "../library/mod.ts";
import type { LoadedMap } from "../maps/mod.ts";
import { Clock } from "./clock.ts";
import { Content, type FirstMap, mapView } from "./content.ts";
import type { Guest, Guests } from "./guests.ts";
import type { Roster } from "./roster.ts";
import { Round, type RoundPlan } from "./round.ts";
import type { ServerLog } from "./server_log.ts";

/** What a room plays, and where it reports. */
export interface DirectorOptions extends FirstMap {
  readonly library: Library;
  readonly lineup: Lineup;
  /** The first round's seed. Each round after it adds one. */
  readonly seed: number;
  readonly log: Pick<ServerLog, "say" | "sayOnce">;
}

/** What a director tells whoever listens. */
export interface DirectorEvents {
  /** Something in {@link Director.view} may have changed. */
  change: [];
  /** Another set of mods has been loaded. */
  content: [];
  /** A round has begun, or the room is back in the lobby. */
  round: [];
  tick: [];
  log: [LogEntry];
  stop: [{ readonly id: string; readonly reason: string }];
  close: [];
}

/** Runs a room's rounds: loads their mods, keeps their clock, and tells the guests what to draw. */
export class Director extends EventEmitter<DirectorEvents> {
  readonly lineup: Lineup;
  /** For the next round. The present one keeps its own. */
  content!: Content;
  round: Round | null = null;
  /** The last round in which a mod was stopped, so that its replay can be saved after it has ended. */
  troubled: Round | undefined;
  /** The id of the map that the players want. */
  wantedMap: string | undefined;
  readonly #options: DirectorOptions;
  readonly #guests: Guests;
  readonly #roster: Roster;
  readonly #clock = new Clock(() => this.#beat());
  #packets: { maps: Packet; round: Packet } = { maps: "", round: encodeMessage({ type: "round", round: null }) };
  #pack = "";
  #edition = "";
  #loading: Promise<void> | undefined;
  #starting = false;
  #rounds = 0;
  #lastStop = 0;
  #speed = 1;
  #closed = false;

  constructor(options: DirectorOptions, guests: Guests, roster: Roster) {
    super();
    this.#options = options;
    this.lineup = options.lineup;
    this.#guests = guests;
    this.#roster = roster;
  }

  /** Its part of what clients are told of the room. */
  get view(): Pick<RoomView, "map" | "seats" | "paused" | "speed" | "mods" | "pack" | "edition" | "loading"> {
    return {
      map: this.#nextMap().id,
      seats: this.round?.seats ?? [],
      paused: this.round !== null && !this.#shouldRun(),
      speed: this.#speed === 1 ? undefined : this.#speed,
      mods: (this.round?.content ?? this.content).states(),
      pack: this.#pack,
      edition: this.#edition,
      loading: this.#starting,
    };
  }

  /** 1 as usual, less for slow motion, and 0 to stand still. Each round starts at 1. */
  get speed(): number {
    return this.#speed;
  }

  set speed(speed: number) {
    this.#speed = speed;
    if (speed > 0) this.#clock.speed = speed;
    this.emit("change");
  }

  /** The guests who have a fish in the round. */
  get seated(): readonly Guest[] {
    const people = this.#roster.people.filter((player) => this.round?.seats.includes(player));
    return this.#guests.present.filter(({ id }) => people.some(({ owner }) => owner?.client === id));
  }

  /** Loads the pack for the first time, which must be done before anything else. */
  async load(): Promise<void> {
    this.#adopt(await this.#loadContent());
  }

  /** Catches up with changes to the pack. It returns a promise only if that means loading mods. */
  refresh(): Promise<void> | undefined {
    if (this.#loading) return this.#loading;
    const selection = this.lineup.select();
    this.#pack = this.lineup.pack().name;
    if (selection.key === this.content.selection.key) {
      this.content.selection = selection;
      this.emit("change");
      return undefined;
    }
    return this.#loading = this.#loadContent().finally(() => this.#loading = undefined).then((content) => {
      if (this.#closed) return;
      this.#adopt(content);
      return this.refresh();
    }).catch((error) => {
      // The round that is under way has its own mods, and need not suffer for this.
      this.#starting = false;
      this.#options.log.say(`error: the mods could not be loaded. ${error instanceof Error ? error.stack : error}`);
      this.announce("The mods could not be loaded", "The server's log has the details.");
      this.emit("change");
    });
  }

  /** Starts a round with whoever is in the room, as soon as its mods are loaded. */
  start(): void {
    if (this.#starting) return;
    const loading = this.refresh();
    if (!loading) return this.#begin();
    this.#starting = true;
    loading.then(() => {
      if (this.#starting) this.guard(() => this.#begin());
      this.emit("change");
    });
  }

  /** Goes on in a new round on an edited map, with no countdown and every fish where it is. */
  carryOver(map: LoadedMap): void {
    if (!this.round) return;
    this.#begin({ map, places: this.round.placesOn(map) });
    this.emit("change");
  }

  toLobby(): void {
    this.#starting = false;
    if (!this.round) return;
    this.#end();
    this.#present();
    this.emit("round");
  }

  /** Runs one tick, whatever the speed. */
  step(): void {
    this.guard(() => {
      const { round } = this;
      if (!round || round.timeline.busy) return;
      round.step();
      for (const warning of round.warnings) this.#options.log.sayOnce(`warning: ${warning}`);
      if (round.score()) this.emit("change");
      if (this.#clock.running) round.broadcast(this.#guests.present);
      else round.draw(this.#guests.present);
      this.emit("tick");
    });
  }

  /** Shows everyone the round as it is now, as after a seek or an edit. */
  redraw(): void {
    this.guard(() => {
      if (!this.round || this.round.timeline.busy) return;
      this.round.score();
      this.emit("change");
      this.round.draw(this.#guests.present);
    });
  }

  /** Sends the maps and the round's set-up again, and has pages fetch the mods' files again, as after a reload. */
  resend(): void {
    this.#sendMaps();
    this.#present(true);
    this.redraw();
  }

  /** Tells a newcomer all that the others have been told. */
  greet(guest: Guest): void {
    guest.link?.send(this.#packets.maps);
    guest.link?.send(this.#packets.round);
  }

  /** Runs the clock only if someone is playing. */
  keepTime(): void {
    this.#clock.running = this.round !== null && this.#shouldRun();
  }

  /** Tells everyone something. With `round`, they are offered that round's replay. */
  announce(title: string, text: string, round?: number): void {
    this.#guests.broadcast({ type: "notice", title, text, round });
  }

  /** A fault in the engine costs its round, and not the server. */
  guard(work: () => void): void {
    try {
      work();
    } catch (error) {
      this.#fail(error);
    }
  }

  /** Stops the clock, and saves what the mods have stored. */
  close(): void {
    this.#closed = true;
    this.toLobby();
    this.keepTime();
    this.emit("close");
  }

  #loadContent(): Promise<Content> {
    const { log } = this.#options;
    return Content.load(this.lineup, this.#options, {
      onLog: (entry) => {
        if (this.round?.timeline.muted) return;
        log.say(`[${entry.mod}] ${entry.level === "info" ? "" : `${entry.level}: `}${entry.text}`);
        this.emit("log", entry);
      },
      onStop: (mod) => {
        if (this.round?.timeline.muted) return;
        log.say(`error: ${mod.reason}`);
        this.#lastStop = this.#rounds;
        this.announce("Play goes on without a mod", mod.reason, this.#rounds);
        this.emit("stop", mod);
        // A mod can stop while a round is being built, when the room is in no state to be described.
        queueMicrotask(() => this.emit("change"));
      },
    });
  }

  #adopt(content: Content): void {
    const first = this.#edition === "";
    this.content = content;
    this.#pack = this.lineup.pack().name;
    // At first a map that is no good may be fatal, and must then be the only thing that is said.
    if (!first) content.problems.forEach((line) => this.#options.log.sayOnce(line));
    this.#sendMaps();
    if (!this.round) this.#edition = newEdition();
    this.emit("content");
  }

  #sendMaps(): void {
    this.#packets.maps = this.#guests.broadcast({ type: "maps", maps: this.content.maps.map(mapView) });
  }

  #begin(carried?: Pick<RoundPlan, "map" | "places">): void {
    this.#starting = false;
    this.#end();
    const { library, seed, log } = this.#options;
    this.content.problems.forEach((line) => log.sayOnce(line));
    const players = this.#roster.players.filter(({ away }) => !away);
    const number = ++this.#rounds;
    this.round = new Round(this.content, library, {
      number,
      map: this.#nextMap(),
      seed: seed + number - 1,
      players,
      ...carried,
    });
    this.#present();
    this.emit("round");
  }

  #end(): void {
    const { round } = this;
    this.round = null;
    this.#speed = this.#clock.speed = 1;
    if (!round) return;
    if (round.number === this.#lastStop) this.troubled = round;
    if (round.content !== this.content) this.#edition = newEdition();
    round.close();
  }

  #present(filesChanged = false): void {
    if (filesChanged) this.#edition = newEdition();
    this.#packets.round = this.#guests.broadcast({ type: "round", round: this.round?.setup ?? null });
    // Pages hold a round back until they are told its seats, even if those are as they were.
    this.#guests.forgetView();
    if (filesChanged) this.emit("change");
  }

  #beat(): void {
    const { round } = this;
    const ready = (guest: Guest): boolean => guest.readyFor === round?.number || guest.wantsPause;
    if (!round?.waits(() => this.seated.every(ready))) this.step();
  }

  #shouldRun(): boolean {
    if (this.#speed === 0) return false;
    const { seated } = this;
    return (seated.length > 0 ? seated : this.#guests.present.filter(({ id }) => this.#roster.ownedBy(id).length > 0))
      .some((guest) => !guest.wantsPause);
  }

  #nextMap(): LoadedMap {
    return this.content.maps.find(({ id }) => id === this.wantedMap) ?? this.content.maps[0];
  }

  #fail(error: unknown): void {
    this.#options.log.say(`error: the round was abandoned. ${error instanceof Error ? error.stack : error}`);
    this.#starting = false;
    try {
      this.#end();
    } catch {
      // Its world may be too broken to give up its storage. What was saved a moment ago will have to do.
    }
    this.#present();
    this.announce("The round was abandoned", "The server ran into a fault. Its log has the details.");
    this.emit("round");
    this.emit("change");
  }
}

/** Not a count, since a page outlives a restart of the server. */
function newEdition(): string {
  return crypto.randomUUID().slice(0, 8);
}
