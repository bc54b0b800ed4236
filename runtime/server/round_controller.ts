import { EventEmitter } from "node:events";
import type { RoomView } from "../../engine/protocol/mod.ts";
import type { LogEntry } from "../bridge/mod.ts";
import type { Library, PackManager } from "../library/mod.ts";
import type { LoadedMap } from "../maps/mod.ts";
import { Participants } from "./participants.ts";
import { SetupBroadcaster } from "./setup_broadcaster.ts";
import { TickClock } from "./tick_clock.ts";
import type { MapOption, RoomContent } from "./room_content.ts";
import { ContentLoader } from "./content_loader.ts";
import type { MemberList } from "./members.ts";
import type { Roster } from "./roster.ts";
import { Round, type RoundOptions } from "./round.ts";
import { internalErrorLine, type RoomLog } from "./server_log.ts";

/** What a room plays, and where it reports. */
export interface RoundControllerOptions extends MapOption {
  readonly library: Library;
  readonly lineup: PackManager;
  /** The first round's seed. Each round after it adds one. */
  readonly seed: number;
  readonly log: RoomLog;
}

interface StoppedMod {
  readonly id: string;
  readonly reason: string;
}

/** What a director tells whoever listens. */
interface RoundControllerEvents {
  /** Something in {@link RoundController.view} may have changed. */
  change: [];
  /** Another set of mods has been loaded. */
  content: [];
  /** A round has begun, or the room is back in the lobby. */
  round: [];
  tick: [];
  log: [LogEntry];
  stop: [StoppedMod];
  close: [];
}

/** Starts, runs and ends a room's rounds. */
export class RoundController extends EventEmitter<RoundControllerEvents> {
  readonly lineup: PackManager;
  readonly participants: Participants;
  readonly setup: SetupBroadcaster;
  round: Round | null = null;
  /** The last round in which a mod was stopped, so that its replay can be saved after it has ended. */
  lastRoundWithStop: Round | undefined;
  /** The id of the map that the players want. */
  selectedMap: string | undefined;
  readonly #options: RoundControllerOptions;
  readonly #members: MemberList;
  readonly #roster: Roster;
  readonly #loader: ContentLoader;
  readonly #clock = new TickClock((late) => this.#onClockTick(late));
  /** A round has been asked for, and waits for its mods. */
  #starting = false;
  #roundNumber = 0;
  #lastStopRoundNumber = 0;
  #speed = 1;

  constructor(options: RoundControllerOptions, members: MemberList, roster: Roster) {
    super();
    this.#options = options;
    this.#members = members;
    this.#roster = roster;
    this.lineup = options.lineup;
    this.participants = new Participants(members, roster);
    this.setup = new SetupBroadcaster(members);
    this.#loader = new ContentLoader(options.lineup, options, {
      onLog: (entry) => this.#relayLog(entry),
      onStop: (mod) => this.#relayStop(mod),
      onLoaded: () => {
        this.#logProblems();
        this.#announceContent();
      },
      onUpToDate: () => this.emit("change"),
      // The round that is under way has its own mods, and need not suffer for this.
      onError: (error) => this.#reportError("The mods could not be loaded", error),
    });
  }

  /** For the next round. The present one keeps its own. */
  get content(): RoomContent {
    return this.#loader.content;
  }

  /** That of the present round, or in the lobby that of the next. */
  get activeContent(): RoomContent {
    return this.round?.content ?? this.content;
  }

  /** Its part of what clients are told of the room. */
  get view(): Omit<RoomView, "players" | "watchers"> {
    return {
      map: this.#nextMap().id,
      seats: this.round?.seats ?? [],
      paused: this.round !== null && !this.#shouldRun(),
      speed: this.#speed === 1 ? undefined : this.#speed,
      mods: this.activeContent.states(),
      pack: this.#loader.packName,
      edition: this.setup.edition,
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

  /** Must be done before anything else. It logs no problems, since a bad map may be fatal and then stands alone. */
  async load(): Promise<void> {
    await this.#loader.load();
    this.#announceContent();
  }

  /** Catches up with changes to the pack. */
  refresh(): void {
    this.guard(() => this.#loader.refresh());
  }

  /** Starts a round with whoever is in the room, as soon as its mods are loaded. */
  start(): void {
    if (this.#starting) return;
    const loading = this.#loader.refresh();
    if (!loading) return this.#begin();
    this.#starting = true;
    loading.then(() => {
      if (this.#starting) this.guard(() => this.#begin());
      this.emit("change");
    });
  }

  /** Goes on in a new round on an edited map, with no countdown and every fish where it is. */
  continueOnMap(map: LoadedMap): void {
    if (!this.round) return;
    this.#begin({ map, places: this.round.placesOn(map) });
    this.emit("change");
  }

  toLobby(): void {
    this.#starting = false;
    if (!this.round) return;
    this.#end();
    this.#announceRound();
  }

  /** Runs one tick, whatever the speed. A `late` one may go without a frame. */
  step(late: boolean = false): void {
    this.guard(() => {
      const { round } = this;
      if (!round || round.timeline.busy) return;
      round.step();
      for (const warning of round.timeline.simulation.warnings) this.#options.log.writeOnce(`warning: ${warning}`);
      if (round.updateScore()) this.emit("change");
      if (this.#clock.running) round.sendFrameIfDue(this.#members.connected, late);
      else round.sendFrame(this.#members.connected);
      this.emit("tick");
    });
  }

  /** Shows everyone the round as it is now, as after a seek or an edit. */
  redraw(): void {
    this.guard(() => {
      if (!this.round || this.round.timeline.busy) return;
      this.round.updateScore();
      this.emit("change");
      this.round.sendFrame(this.#members.connected);
    });
  }

  /** Sends the maps and the round's set-up again, and has pages fetch the mods' files again, as after a reload. */
  resendSetup(): void {
    this.setup.sendMaps(this.content.maps);
    this.setup.renewEdition();
    this.setup.sendRound(this.round?.setup ?? null);
    this.emit("change");
    this.redraw();
  }

  /** Runs the clock only if someone is playing. */
  updateClock(): void {
    const wasRunning = this.#clock.running;
    this.#clock.running = this.#shouldRun();
    if (wasRunning && !this.#clock.running) this.guard(() => this.round?.flushFrame(this.#members.connected));
  }

  /** A fault in the engine costs its round, and not the server. */
  guard(work: () => void): void {
    try {
      work();
    } catch (error) {
      this.#abandon(error);
    }
  }

  /** Stops the clock, and saves what the mods have stored. */
  close(): void {
    this.#loader.close();
    this.#clock.running = false;
    this.guard(() => this.toLobby());
    this.emit("close");
  }

  #begin(carried?: Pick<RoundOptions, "map" | "places">): void {
    this.#starting = false;
    this.#end();
    this.#logProblems();
    const number = ++this.#roundNumber;
    this.round = new Round(this.content, this.#options.library, {
      number,
      map: this.#nextMap(),
      seed: this.#options.seed + number - 1,
      players: this.#roster.players.filter(({ away }) => !away),
      ...carried,
    });
    this.#announceRound();
  }

  #end(): void {
    const { round } = this;
    this.round = null;
    this.#speed = this.#clock.speed = 1;
    if (!round) return;
    if (round.number === this.#lastStopRoundNumber) this.lastRoundWithStop = round;
    if (round.content !== this.content) this.setup.renewEdition();
    round.close();
  }

  #abandon(error: unknown): void {
    try {
      this.#end();
    } catch {
      // Its world may be too broken to give up its storage. What was saved a moment ago will have to do.
    }
    this.#announceRound();
    this.#reportError("The round was abandoned", error);
  }

  #onClockTick(late: boolean): void {
    const { round } = this;
    if (round && !round.waitForScreens(() => this.participants.areReadyFor(round))) this.step(late);
  }

  #shouldRun(): boolean {
    return this.round !== null && this.#speed > 0 && this.participants.wantToPlay(this.round);
  }

  #nextMap(): LoadedMap {
    return this.content.maps.find(({ id }) => id === this.selectedMap) ?? this.content.maps[0];
  }

  #announceContent(): void {
    this.setup.sendMaps(this.content.maps);
    if (!this.round) this.setup.renewEdition();
    this.emit("content");
  }

  #announceRound(): void {
    this.setup.sendRound(this.round?.setup ?? null);
    this.emit("round");
  }

  #logProblems(): void {
    for (const line of this.content.problems) this.#options.log.writeOnce(line);
  }

  #relayLog(entry: LogEntry): void {
    if (this.round?.timeline.muted) return;
    this.#options.log.write(`[${entry.mod}] ${entry.level === "info" ? "" : `${entry.level}: `}${entry.text}`);
    this.emit("log", entry);
  }

  #relayStop(mod: StoppedMod): void {
    if (this.round?.timeline.muted) return;
    const round = this.#lastStopRoundNumber = this.#roundNumber;
    this.#options.log.write(`error: ${mod.reason}`);
    this.#members.broadcast({ type: "notice", title: "Play goes on without a mod", text: mod.reason, round });
    this.emit("stop", mod);
    // A mod can stop while a round is being built, when the room is in no state to be described.
    queueMicrotask(() => this.emit("change"));
  }

  #reportError(title: string, error: unknown): void {
    this.#starting = false;
    this.#options.log.write(internalErrorLine(title.toLowerCase(), error));
    this.#members.broadcast({ type: "notice", title, text: "The server ran into a fault. Its log has the details." });
    this.emit("change");
  }
}
