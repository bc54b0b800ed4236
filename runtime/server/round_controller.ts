/**
 * Starts, steps and ends one room's rounds, and emits the events that the room, the inspector and hot reload follow.
 */
import { EventEmitter } from "node:events";
import type { RoomView } from "../../engine/protocol/mod.ts";
import type { LogEntry } from "../bridge/mod.ts";
import type { Library, PackManager } from "../library/mod.ts";
import type { LoadedMap } from "../maps/mod.ts";
import { ContentLoader } from "./content_loader.ts";
import type { MemberList } from "./members.ts";
import { Participants } from "./participants.ts";
import type { MapOption, RoomContent } from "./room_content.ts";
import { RoomReporter } from "./room_reporter.ts";
import type { Roster } from "./roster.ts";
import { Round, type RoundOptions } from "./round.ts";
import { RoundPacer } from "./round_pacer.ts";
import type { RoomLog } from "./server_log.ts";
import { SetupBroadcaster } from "./setup_broadcaster.ts";

/** Where a room gets its mods and maps, and where it logs. */
export interface RoundControllerOptions extends MapOption {
  readonly library: Library;
  readonly packManager: PackManager;
  /** The first round's seed. Each round after it adds one. */
  readonly seed: number;
  readonly log: RoomLog;
}

interface StoppedMod {
  readonly id: string;
  readonly reason: string;
}

interface RoundControllerEvents {
  /** Something in {@link RoundController.view} may have changed. */
  change: [];
  /** A different set of mods has been loaded. */
  content: [];
  /** A round has begun, or the room is back in the lobby. */
  round: [];
  tick: [];
  log: [LogEntry];
  stop: [StoppedMod];
  close: [];
}

export class RoundController extends EventEmitter<RoundControllerEvents> {
  readonly packManager: PackManager;
  readonly participants: Participants;
  readonly setup: SetupBroadcaster;
  round: Round | null = null;
  /** The last round in which a mod was stopped, so that its replay can be saved after it has ended. */
  lastRoundWithStop: Round | undefined;
  /** The id of the map that the players chose for the next round. */
  selectedMap: string | undefined;
  readonly #options: RoundControllerOptions;
  readonly #members: MemberList;
  readonly #roster: Roster;
  readonly #loader: ContentLoader;
  readonly #pacer: RoundPacer;
  readonly #reporter: RoomReporter;
  /** True while a requested round waits for its mods to load. */
  #starting = false;
  #roundNumber = 0;
  #lastStopRoundNumber = 0;

  constructor(options: RoundControllerOptions, members: MemberList, roster: Roster) {
    super();
    this.#options = options;
    this.#members = members;
    this.#roster = roster;
    this.packManager = options.packManager;
    this.participants = new Participants(members, roster);
    this.setup = new SetupBroadcaster(members);
    this.#pacer = new RoundPacer(this, this.participants);
    this.#reporter = new RoomReporter(options.log, members);
    this.#loader = new ContentLoader(options.packManager, options, {
      onLog: (entry) => this.#relayLog(entry),
      onStop: (mod) => this.#relayStop(mod),
      onLoaded: () => {
        this.#reporter.loadProblems(this.content);
        this.#announceContent();
      },
      onUpToDate: () => this.emit("change"),
      // The current round keeps its own mods, so it can continue.
      onError: (error) => this.#reportError("The mods could not be loaded", error),
    });
  }

  /** The mods and maps of the next round. The current round keeps those that it started with. */
  get content(): RoomContent {
    return this.#loader.content;
  }

  /** The mods and maps of the current round, or in the lobby those of the next. */
  get activeContent(): RoomContent {
    return this.round?.content ?? this.content;
  }

  /** The controller's part of the room view that clients receive. */
  get view(): Omit<RoomView, "players" | "watchers"> {
    return {
      map: this.#nextMap().id,
      seats: this.round?.seats ?? [],
      paused: this.round !== null && !this.#pacer.shouldRun,
      speed: this.speed === 1 ? undefined : this.speed,
      mods: this.activeContent.states(),
      pack: this.#loader.packName,
      edition: this.setup.edition,
      loading: this.#starting,
    };
  }

  /** 1 is normal speed, less is slow motion, and 0 is paused. Each round starts at 1. */
  get speed(): number {
    return this.#pacer.speed;
  }

  set speed(speed: number) {
    this.#pacer.speed = speed;
    this.emit("change");
  }

  /**
   * Loads the mods and maps, and must finish before any other call. It logs no warnings: a bad `--map` ends the
   * command, and that error should be the only output.
   */
  async load(): Promise<void> {
    await this.#loader.load();
    this.#announceContent();
  }

  /** Applies any changes to the room's pack. */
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

  /** Starts a new round on an edited map, with no countdown and with each fish where it is now. */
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

  /** Runs one tick, whatever the speed. If the tick is `late`, its frame may be skipped. */
  step(late: boolean = false): void {
    this.guard(() => {
      const { round } = this;
      if (!round || round.timeline.busy) return;
      round.step();
      this.#reporter.warnings(round.timeline.simulation.warnings);
      if (round.updateScore()) this.emit("change");
      if (this.#pacer.running) round.sendFrameIfDue(this.#members.connected, late);
      else round.sendFrame(this.#members.connected);
      this.emit("tick");
    });
  }

  /** Sends the current frame to every client, for example after a seek or an edit. */
  redraw(): void {
    this.guard(() => {
      if (!this.round || this.round.timeline.busy) return;
      this.round.updateScore();
      this.emit("change");
      this.round.sendFrame(this.#members.connected);
    });
  }

  /**
   * Sends the maps and the round's set-up again, and has pages fetch the mods' files again. Used after a hot reload.
   */
  resendSetup(): void {
    this.setup.sendMaps(this.content.maps);
    this.setup.renewEdition();
    this.setup.sendRound(this.round?.setup ?? null);
    this.emit("change");
    this.redraw();
  }

  /** Starts or stops the clock, depending on whether anyone is playing. When it stops, any skipped frame is sent. */
  updateClock(): void {
    const wasRunning = this.#pacer.running;
    this.#pacer.update();
    if (wasRunning && !this.#pacer.running) this.guard(() => this.round?.flushFrame(this.#members.connected));
  }

  /** Runs `work`. If it throws, the round is abandoned and the server keeps running. */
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
    this.#pacer.stop();
    this.guard(() => this.toLobby());
    this.emit("close");
  }

  #begin(overrides?: Pick<RoundOptions, "map" | "places">): void {
    this.#starting = false;
    this.#end();
    this.#reporter.loadProblems(this.content);
    const number = ++this.#roundNumber;
    this.round = new Round(this.content, this.#options.library, {
      number,
      map: this.#nextMap(),
      seed: this.#options.seed + number - 1,
      players: this.#roster.players.filter(({ away }) => !away),
      ...overrides,
    });
    this.#announceRound();
  }

  #end(): void {
    const { round } = this;
    this.round = null;
    this.#pacer.speed = 1;
    if (!round) return;
    if (round.number === this.#lastStopRoundNumber) this.lastRoundWithStop = round;
    if (round.content !== this.content) this.setup.renewEdition();
    round.close();
  }

  #abandon(error: unknown): void {
    try {
      this.#end();
    } catch {
      // The world may be too broken for the mods' storage to be read. The last periodic save then stays on disk.
    }
    this.#announceRound();
    this.#reportError("The round was abandoned", error);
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

  #relayLog(entry: LogEntry): void {
    if (this.round?.timeline.muted) return;
    this.#reporter.modLog(entry);
    this.emit("log", entry);
  }

  #relayStop(mod: StoppedMod): void {
    if (this.round?.timeline.muted) return;
    this.#lastStopRoundNumber = this.#roundNumber;
    this.#reporter.modStopped(mod.reason, this.#roundNumber);
    this.emit("stop", mod);
    // Deferred, because a mod can stop while a round is being constructed, when `view` would be inconsistent.
    queueMicrotask(() => this.emit("change"));
  }

  #reportError(title: string, error: unknown): void {
    this.#starting = false;
    this.#reporter.internalError(title, error);
    this.emit("change");
  }
}
