import { computed, effect, signal, untracked } from "@preact/signals";
import { roomPath } from "../engine/protocol/mod.ts";
import { AudioPlayer } from "./audio/mod.ts";
import { type InputDevice, KeyLabels, LocalPlayers } from "./input/mod.ts";
import { InspectorShell } from "./inspector/mod.ts";
import { isReplayFile } from "./replay/mod.ts";
import { errorMessageOf, PageSession, Scoreboard } from "./session/mod.ts";
import { type BrowserSettings, loadSettings } from "./settings/mod.ts";

const UNREACHABLE = "The server cannot be reached. Try again in a moment.";

/** A menu that this page opens over whatever the room is doing. */
type OverlayName = "pause" | "settings" | "room" | "mods" | "replay";

/** What the page shows, and so what the keys mean. */
export type ScreenName = "title" | "lobby" | "play" | "results" | "trouble" | OverlayName;

/** The state of the page, and the moves between its screens. The room decides most of them. */
export class Game {
  readonly session = new PageSession();
  readonly inspector = new InspectorShell(this.session);
  readonly scoreboard = new Scoreboard();
  readonly settings = loadSettings();
  readonly sound = new AudioPlayer();
  readonly localPlayers = new LocalPlayers(this.session, this.settings);
  readonly keyLabels = new KeyLabels();
  /** Whether the canvas is ready, or why it never will be. */
  readonly sceneStatus = signal<"loading" | "ready" | Error>("loading");
  /** CSS pixels of the canvas that the HUD and the touch controls cover. */
  readonly insets = { top: signal(0), bottom: signal(0) };
  /** Whether the player's last move was on a touch screen. */
  readonly usingTouch = signal(matchMedia("(pointer: coarse)").matches);

  /** Files that were dropped on the page, and wait for the mod manager. */
  readonly droppedFiles = signal<readonly File[]>([]);
  /** The file that the replay viewer shows. */
  readonly replay = signal<File | null>(null);

  readonly #overlays = signal<readonly OverlayName[]>([]);
  readonly #hidden = signal(document.hidden);
  /** A key pressed on the title. It is kept until the page has connected and can draw. */
  readonly #pendingEntry = signal<{ readonly goal: "play" | "lobby"; readonly device: InputDevice | null } | null>(
    null,
  );
  /** A round has been asked for from the title, so the lobby that the room passes through is not shown. */
  readonly #skippingLobby = signal(false);

  /** The round on show. Someone on the title watches it, unless everyone who was playing has gone. */
  readonly round = computed(() =>
    this.session.mine.value.length + this.session.others.value.length > 0 ? this.session.round.value : null
  );

  readonly screen = computed<ScreenName>(() => {
    // A replay needs no server.
    if (this.#overlays.value.at(-1) === "replay") return "replay";
    const connection = this.session.connection.value;
    if ((connection !== "open" && connection !== "connecting") || this.sceneStatus.value instanceof Error) {
      return "trouble";
    }
    const overlay = this.#overlays.value.at(-1);
    if (overlay) return overlay;
    if (this.session.mine.value.length === 0) return "title";
    if (this.round.value) return this.scoreboard.result.value ? "results" : "play";
    return this.#skippingLobby.value ? "title" : "lobby";
  });

  /** Whether this screen may end or restart the round. One that waits for the next may not. */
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
      const live = this.screen.value === "play";
      untracked(() => this.localPlayers.enabled = live);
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

  /** Leaves the title for a match or for the lobby. Where other people are already, the newcomer joins them. */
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

  /** Moves this page to another room. If it cannot, it says why. */
  async visitRoom(code: string): Promise<string> {
    const response = await fetch(roomPath(code), { method: "HEAD" }).catch(() => null);
    if (!response?.ok) return response?.status === 404 ? `There is no room ${code}.` : UNREACHABLE;
    // Their fish would otherwise be kept for them.
    this.quit();
    location.assign(roomPath(code));
    return "";
  }

  /** Opens a room, and moves this page to it. If it cannot, it says why. */
  async openRoom(code: string): Promise<string> {
    const response = await this.session.openRoom(code).catch(() => null);
    if (!response) return UNREACHABLE;
    // Friends who find their room gone may all open it again at once.
    return response.ok || response.status === 409 ? await this.visitRoom(code) : await errorMessageOf(response);
  }

  open(overlay: OverlayName): void {
    this.#overlays.value = [...this.#overlays.value, overlay];
  }

  watchReplay(file: File): void {
    this.replay.value = file;
    if (this.#overlays.value.at(-1) !== "replay") this.open("replay");
  }

  /** Takes files that were dropped on the page. */
  handleDroppedFiles(files: readonly File[]): void {
    if (files.every(isReplayFile)) return this.watchReplay(files[0]);
    if (!this.session.isHost.value) {
      return this.session.notify({ title: "Only the host can install mods", text: "Send them the file instead." });
    }
    this.droppedFiles.value = files;
    if (this.screen.value !== "mods") this.open("mods");
  }

  /** What Escape does on the present screen. */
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
