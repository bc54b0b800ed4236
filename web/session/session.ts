import { batch, computed, signal } from "@preact/signals";
import type {
  ClientMessage,
  Frame,
  MapView,
  PlayerView,
  RoomView,
  RoundSetup,
  ServerMessage,
} from "../../engine/protocol/mod.ts";
import { Netplay, POLL_MS } from "../prediction/mod.ts";
import { Connection } from "./connection.ts";

const NOTICE_MS = 12_000;
const MAX_NOTICES = 3;

/** A message from the server that stays on screen for a while. */
export interface Notice {
  readonly id: number;
  readonly title: string;
  readonly text: string;
}

/** A person who plays at this screen. */
export type LocalPlayer = PlayerView & { readonly slot: number };

/** What the server has told this page. */
export class Session {
  readonly maps = signal<readonly MapView[]>([]);
  readonly room = signal<RoomView>({ players: [], map: "", seats: [], paused: false, mods: [] });
  readonly round = signal<RoundSetup | null>(null);
  readonly notices = signal<readonly Notice[]>([]);
  /** The newest frame's phase, which is a moment ahead of what is on screen. */
  readonly over = signal(false);
  readonly netplay = new Netplay((message) => this.send(message));
  onFrame: (frame: Frame) => void = () => {};

  readonly #client = signal(0);
  readonly #connection = new Connection((message) => this.#receive(message));
  #nextRound: RoundSetup | null = null;
  #noticeCount = 0;

  readonly connection = computed(() => this.#connection.state.value);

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
    return player.owner?.client === this.#client.value;
  }

  send(message: ClientMessage): void {
    this.#connection.send(message);
  }

  dismiss(id: number): void {
    this.notices.value = this.notices.value.filter((notice) => notice.id !== id);
  }

  #receive(message: ServerMessage): void {
    const frame = this.netplay.hear(message);
    if (frame) {
      this.over.value = frame.round.phase === "over";
      return this.onFrame(frame);
    }
    switch (message.type) {
      case "welcome":
        this.#client.value = message.client;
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
          this.room.value = message.room;
          this.round.value = this.#nextRound;
        });
        break;
      case "notice": {
        const notice = { id: ++this.#noticeCount, title: message.title, text: message.text };
        this.notices.value = [...this.notices.value, notice].slice(-MAX_NOTICES);
        setTimeout(() => this.dismiss(notice.id), NOTICE_MS);
      }
    }
  }
}
