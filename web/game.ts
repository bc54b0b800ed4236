/** The state of the whole page, as signals, and the actions that move between its screens. */
import { computed, effect, signal, untracked } from "@preact/signals";
import { roomPath } from "../engine/protocol/mod.ts";
import { AudioPlayer } from "./audio/mod.ts";
import { type InputDevice, type InputTarget, KeyLabels, LocalPlayers } from "./input/mod.ts";
import { type InspectorContext, InspectorShell } from "./inspector/mod.ts";
import { isReplayFile, type ReplayContext } from "./replay/mod.ts";
import type { OverlayName, ScreenName } from "./screen_name.ts";
import { errorMessageOf, PageSession, Scoreboard } from "./session/mod.ts";
import { type BrowserSettings, loadSettings } from "./settings/mod.ts";

const UNREACHABLE = "The server cannot be reached. Try again in a moment.";

interface PendingEntry {
  readonly goal: "play" | "lobby";
  readonly device: InputDevice | null;
}

/** Owns the session, settings, input and audio. The current screen mostly follows from the room's state. */
export class Game implements InputTarget, InspectorContext, ReplayContext {
  readonly session = new PageSession();
  readonly inspector = new InspectorShell(this.session);
  readonly scoreboard = new Scoreboard();
  readonly settings = loadSettings(() => localStorage, (notice) => this.session.notify(notice));
  readonly sound = new AudioPlayer();
  readonly localPlayers = new LocalPlayers(this.session, this.settings);
  readonly keyLabels = new KeyLabels();
  /** Whether the scene has loaded, or the error that stopped it. */
  readonly sceneStatus = signal<"loading" | "ready" | Error>("loading");
  /** CSS pixels of the canvas that the HUD and the touch controls cover. */
  readonly insets = { top: signal(0), bottom: signal(0) };
  /** Whether the player's last input came from a touch screen. */
  readonly usingTouch = signal(matchMedia("(pointer: coarse)").matches);

  /** Files that were dropped on the page, and wait for the mod manager. */
  readonly droppedFiles = signal<readonly File[]>([]);
  /** The file that the replay viewer shows. */
  readonly replay = signal<File | null>(null);

  readonly #overlays = signal<readonly OverlayName[]>([]);
  readonly #hidden = signal(document.hidden);
  /** A request to leave the title screen. It waits until the page has connected and the scene has loaded. */
  readonly #pendingEntry = signal<PendingEntry | null>(null);
  /** Set while a round started from the title is on its way, so that the lobby does not flash up in between. */
  readonly #skippingLobby = signal(false);

  /** The round to draw, even behind the title screen. It is null once all of its human players have gone. */
  readonly round = computed(() =>
    this.session.mine.value.length + this.session.others.value.length > 0 ? this.session.round.value : null
  );

  readonly screen = computed<ScreenName>(() => {
    // A replay needs no server.
    if (this.#overlays.value.at(-1) === "replay") return "replay";
    const connection = this.session.connection.value;
    if ((connection !== "open" && connection !== "connecting") || this.sceneStatus.value instanceof Error) {
      return "error";
    }
    const overlay = this.#overlays.value.at(-1);
    if (overlay) return overlay;
    if (this.session.mine.value.length === 0) return "title";
    if (this.round.value) return this.scoreboard.result.value ? "results" : "play";
    return this.#skippingLobby.value ? "title" : "lobby";
  });

  /** Whether this client may end or restart the round. A client that is waiting for the next round may not. */
  readonly mayInterrupt = computed(() => {
    const { room, mine, others, isHost, over } = this.session;
    const seated = ({ id }: { id: number }): boolean => room.value.seats.some((seat) => seat.id === id);
    return isHost.value || over.value || mine.value.some(seated) || !others.value.some(seated);
  });

  /** Whether only bots are left to finish the round. */
  readonly onlyBotsLeft = computed(() =>
    !this.session.over.value && this.mayInterrupt.value &&
    this.session.room.value.seats.every(({ bot }, seat) => bot || this.scoreboard.scores.value[seat]?.lives === 0)
  );

  constructor() {
    const { session, sound } = this;
    document.addEventListener("visibilitychange", () => this.#hidden.value = document.hidden);
    effect(() => sound.setLevels(this.settings.value));
    effect(() => {
      const playing = this.screen.value === "play";
      untracked(() => this.localPlayers.enabled = playing);
    });
    effect(() => {
      const paused = this.#hidden.value || this.#overlays.value.length > 0;
      if (session.connection.value === "open") session.send({ type: "pause", paused });
    });
    effect(() => {
      if (this.round.value || session.connection.value !== "open") this.#skippingLobby.value = false;
    });
    effect(() => {
      const playing = this.round.value && session.mine.value.length > 0;
      if (!playing && this.#overlays.value.includes("pause")) this.#overlays.value = [];
    });
    effect(() => {
      if (session.welcome.value?.practice) this.#pendingEntry.value = { goal: "play", device: "keys0" };
    });
    effect(() => {
      const pending = this.#pendingEntry.value;
      if (!pending || session.connection.value !== "open" || this.sceneStatus.value !== "ready") return;
      this.#pendingEntry.value = null;
      untracked(() => this.#enterNow(pending.goal, pending.device));
    });
  }

  /** Leaves the title screen for a match or for the lobby. If other people are in the room, the player joins them. */
  enter(goal: "play" | "lobby", device: InputDevice | null): void {
    this.#pendingEntry.value ??= { goal, device };
    this.sound.play("select");
  }

  /** Adds a player at this screen, in the lobby or in the middle of a round. */
  addPlayer(device: InputDevice): void {
    if (this.localPlayers.has(device)) return;
    this.sound.play(this.localPlayers.hasRoom ? "join" : "error");
    this.localPlayers.join(device);
  }

  startRound(): void {
    this.#overlays.value = [];
    this.session.send({ type: "start", after: this.session.round.value?.number ?? 0 });
  }

  /** Ends the round for everyone. */
  returnToLobby(): void {
    this.session.send({ type: "lobby" });
  }

  /** Takes this screen's players out of the room. */
  quit(): void {
    for (const { slot } of this.session.mine.value) this.localPlayers.leave(slot);
  }

  /** Navigates to another room. Resolves to an error message, or to "" on success. */
  async visitRoom(code: string): Promise<string> {
    const response = await fetch(roomPath(code), { method: "HEAD" }).catch(() => null);
    if (!response?.ok) return response?.status === 404 ? `There is no room ${code}.` : UNREACHABLE;
    // Without this, the old room would keep these players' fish in case they reconnect.
    this.quit();
    location.assign(roomPath(code));
    return "";
  }

  /** Creates a room and navigates to it. Resolves to an error message, or to "" on success. */
  async openRoom(code: string): Promise<string> {
    const response = await this.session.openRoom(code).catch(() => null);
    if (!response) return UNREACHABLE;
    // 409 means that the room exists: several people may reopen a closed room at the same moment.
    return response.ok || response.status === 409 ? await this.visitRoom(code) : await errorMessageOf(response);
  }

  open(overlay: OverlayName): void {
    this.#overlays.value = [...this.#overlays.value, overlay];
  }

  watchReplay(file: File): void {
    this.replay.value = file;
    if (this.#overlays.value.at(-1) !== "replay") this.open("replay");
  }

  /** Plays a dropped replay, or passes other dropped files to the mod manager to install. */
  handleDroppedFiles(files: readonly File[]): void {
    if (files.every(isReplayFile)) return this.watchReplay(files[0]);
    if (!this.session.isHost.value) {
      return this.session.notify({ title: "Only the host can install mods", text: "Send them the file instead." });
    }
    this.droppedFiles.value = files;
    if (this.screen.value !== "mods") this.open("mods");
  }

  /** Does what Escape means on the current screen. */
  back(device: InputDevice | null = null): void {
    const screen = this.screen.value;
    if (screen === "title") return this.enter("lobby", device);
    this.sound.play("back");
    if (screen === "play") this.open("pause");
    else if (screen === "results") this.returnToLobby();
    else if (screen === "lobby") this.quit();
    else this.#overlays.value = this.#overlays.value.slice(0, -1);
  }

  changeSettings(settings: Partial<BrowserSettings>): void {
    this.settings.value = { ...this.settings.value, ...settings };
  }

  #enterNow(goal: "play" | "lobby", device: InputDevice | null): void {
    const { session } = this;
    if (session.mine.value.length > 0) return;
    const alone = session.others.value.length === 0;
    this.localPlayers.joinFirst(device);
    if (alone && goal === "play") {
      this.#skippingLobby.value = true;
      session.send({ type: "start", after: 0 });
    } else if (!alone && session.over.value) {
      if (goal === "play") this.startRound();
      else this.returnToLobby();
    }
  }
}
