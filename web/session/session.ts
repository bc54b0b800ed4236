/** The state that the server has sent to this page (room, round, maps and notices), as signals. */
import { batch, computed, signal } from "@preact/signals";
import {
  type ClientMessage,
  type Frame,
  type MapView,
  type PlayerView,
  roomPath,
  type RoomView,
  type RoundSetup,
  type ServerMessage,
  type Welcome,
} from "../../engine/protocol/mod.ts";
import { Netplay, POLL_MS } from "../prediction/mod.ts";
import { ServerConnection } from "./connection.ts";
import { edition, roomUrl } from "./urls.ts";

const NOTICE_MS = 12_000;
const MAX_NOTICES = 3;
const NO_ROOM: RoomView = {
  players: [],
  watchers: [],
  map: "",
  seats: [],
  paused: false,
  mods: [],
  pack: "",
  edition: "",
  loading: false,
};

/** A message that stays on screen for a while. */
interface Notice {
  readonly id: number;
  readonly title: string;
  readonly text: string;
  /** The round whose replay shows the event that the notice reports. */
  readonly round?: number;
}

/** A person who plays at this screen. */
export type LocalPlayer = PlayerView & { readonly slot: number };

/** Owns the connection and prediction, and updates its signals from each message. */
export class PageSession {
  readonly maps = signal<readonly MapView[]>([]);
  readonly room = signal<RoomView>(NO_ROOM);
  readonly welcome = signal<Welcome | null>(null);
  readonly round = signal<RoundSetup | null>(null);
  readonly notices = signal<readonly Notice[]>([]);
  /** Whether the round is over in the newest frame, which is a moment ahead of the frame on screen. */
  readonly over = signal(false);
  readonly netplay = new Netplay((message) => this.send(message));
  onFrame: (frame: Frame) => void = () => {};
  /** Called with every message that is not a frame. */
  onMessage: (message: ServerMessage) => void = () => {};

  readonly #connection = new ServerConnection((message) => this.#receive(message));
  #nextRound: RoundSetup | null = null;
  #noticeCount = 0;

  readonly connection = computed(() => this.#connection.state.value);

  /** Whether this page may manage mods, inspect and kick. */
  readonly isHost = computed(() => this.welcome.value?.host ?? false);

  /** The people at this screen. */
  readonly mine = computed<readonly LocalPlayer[]>(() =>
    this.room.value.players.filter((player) => this.isMine(player)).map((own) => ({ ...own, slot: own.owner!.slot }))
  );

  /** The people at other screens. */
  readonly others = computed(() =>
    this.room.value.players.filter((player) => player.owner && !player.away && !this.isMine(player))
  );

  constructor() {
    setInterval(() => this.netplay.poll(), POLL_MS);
  }

  isMine(player: PlayerView): boolean {
    return player.owner !== null && player.owner.client === this.welcome.value?.client;
  }

  send(message: ClientMessage): void {
    this.#connection.send(message);
  }

  /** Like `fetch`, for a path in this room such as `/library/view`. It sends the host's key, if this page has it. */
  request(path: string, init?: RequestInit): Promise<Response> {
    return this.#connection.fetch(roomUrl(path), init);
  }

  /** Asks the server to create a room with this code. */
  openRoom(code: string): Promise<Response> {
    return this.#connection.fetch(roomPath(code), { method: "PUT" });
  }

  /** Shows a notice for a while. */
  notify(content: Omit<Notice, "id">): void {
    const notice = { ...content, id: ++this.#noticeCount };
    this.notices.value = [...this.notices.value, notice].slice(-MAX_NOTICES);
    setTimeout(() => this.dismiss(notice.id), NOTICE_MS);
  }

  dismiss(id: number): void {
    this.notices.value = this.notices.value.filter((notice) => notice.id !== id);
  }

  #receive(message: ServerMessage): void {
    const frame = this.netplay.receive(message);
    if (frame) {
      this.over.value = frame.round.phase === "over";
      return this.onFrame(frame);
    }
    this.onMessage(message);
    switch (message.type) {
      case "welcome":
        this.welcome.value = message;
        break;
      case "maps":
        this.maps.value = message.maps;
        break;
      case "round":
        // Held back until its seats arrive, so that nothing sees the new round with the old seats.
        this.#nextRound = message.round;
        this.over.value = false;
        break;
      case "room":
        batch(() => {
          edition.value = message.room.edition;
          this.room.value = message.room;
          this.round.value = this.#nextRound;
        });
        break;
      case "notice":
        this.notify(message);
    }
  }
}
