import {
  type ClientMessage,
  encodeMessage,
  type Farewell,
  type Look,
  MAX_PLAYERS,
  PROTOCOL_VERSION,
  roomPath,
  type ServerMessage,
} from "../../engine/protocol/mod.ts";
import { Inspector } from "../inspector/mod.ts";
import { Director, type DirectorOptions } from "./director.ts";
import { type Guest, Guests, type Link } from "./guests.ts";
import type { Limits } from "./limits.ts";
import { type Player, Roster } from "./roster.ts";

/** The host gets into a full room, to be able to make space in it. */
const SPARE_FOR_HOST = 4;

/** Puts whoever opens the page straight into a round, against this many fish that stand still. */
export interface Practice {
  readonly dummies: number;
}

/** What a room needs from its server. */
export interface RoomOptions extends DirectorOptions {
  readonly code: string;
  readonly limits: Limits;
  /** Where others can open the main room, if they can. */
  readonly joinUrl: () => string | null;
  readonly practice?: Practice;
  /** Nobody has been in the room for a while. */
  readonly onDeserted?: () => void;
}

type Request = Exclude<ClientMessage, { type: "buttons" | "ping" | "press" | "inspect" }>;

/** A lobby and the clients that share it: who has a fish, and who may ask for what. It knows nothing of sockets. */
export class Room {
  readonly code: string;
  readonly director: Director;
  readonly inspector: Inspector;
  readonly #options: RoomOptions;
  readonly #guests = new Guests();
  readonly #roster = new Roster();
  #desertion: ReturnType<typeof setTimeout> | undefined;
  #closed = false;

  private constructor(options: RoomOptions) {
    this.code = options.code;
    this.#options = options;
    this.director = new Director(options, this.#guests, this.#roster);
    this.inspector = new Inspector(this.director);
    if (!options.practice) this.#roster.addBot();
    for (let i = 0; i < (options.practice?.dummies ?? 0); i++) this.#roster.addDummy();
  }

  /** Loads the room's mods and maps. */
  static async open(options: RoomOptions): Promise<Room> {
    const room = new Room(options);
    await room.director.load();
    room.director.on("change", () => room.#publish());
    room.#publish();
    return room;
  }

  /** Why a client may not come in, if it may not. */
  refusalOf(token: string | null, host: boolean): Farewell | undefined {
    if (!host && this.#guests.isBarred(token)) return "kicked";
    const places = this.#options.limits.connectionsPerRoom + (host ? SPARE_FOR_HOST : 0);
    return this.#guests.present.length >= places && !this.#guests.holderOf(token) ? "full" : undefined;
  }

  /** Lets a client in, as the one that it was before if `token` says so. It watches until it joins. */
  connect(link: Link, token: string | null, host: boolean): Guest {
    const guest = this.#guests.arrive(link, token, host);
    this.#release(guest, { away: false });
    this.director.guard(() => this.#admitWaiting());
    const base = this.#options.joinUrl();
    this.#tell(guest, {
      type: "welcome",
      version: PROTOCOL_VERSION,
      client: guest.id,
      token: guest.token,
      host,
      code: this.code,
      joinUrl: base && new URL(roomPath(this.code), base).href,
      practice: this.#options.practice !== undefined,
    });
    this.director.briefing.greet(link);
    if (host) this.inspector.bulletin.subscribe(link);
    this.#publish();
    return guest;
  }

  /** `link` may have been replaced or sent away already. */
  disconnect(guest: Guest, link: Link): void {
    this.inspector.bulletin.unsubscribe(link);
    this.inspector.dismiss(link);
    if (guest.link !== link) return;
    if (!this.director.attendance.hasPlayers(guest)) this.#guests.forget(guest);
    else {
      this.#release(guest, { away: true });
      this.#guests.expect(guest, this.#options.limits.returnMs, () => {
        this.director.guard(() => this.#evict(guest));
        this.#publish();
      });
    }
    this.#publish();
  }

  receive(guest: Guest, message: ClientMessage): void {
    const { round } = this.director;
    if (message.type === "ping") return this.#tell(guest, { type: "pong", at: message.at, tick: round?.tick ?? 0 });
    if (message.type === "inspect") {
      if (guest.host && guest.link) this.inspector.receive(guest.link, message.request);
      return;
    }
    if (message.type === "buttons" || message.type === "press") {
      const player = this.#playerAt(guest, message.slot);
      if (player && message.type === "buttons") round?.press(player, message);
      if (player && message.type === "press") round?.pressWidget(player, message.widget);
      return;
    }
    this.director.guard(() => this.#obey(guest, message));
    this.#publish();
    // No frame is on its way, and a page that has just come has nothing to draw.
    if (message.type === "ready" && round?.tick && this.director.view.paused) this.director.redraw();
  }

  /** Sends everyone away, saves what the mods have stored, and stops every timer. */
  close(): void {
    this.#closed = true;
    clearTimeout(this.#desertion);
    for (const guest of this.#guests.all) {
      guest.link?.close("stopped");
      this.#guests.forget(guest);
    }
    this.director.close();
  }

  #obey(guest: Guest, message: Request): void {
    const { director } = this;
    if (message.type === "join") return this.#join(guest, message.slot, message.look);
    if (message.type === "kick") return guest.host ? this.#kick(message.client, guest) : undefined;
    if (message.type === "pause") guest.wantsPause = message.paused;
    if (message.type === "ready") guest.readyFor = message.round;
    // Someone who only watches has no say.
    if (!director.attendance.hasPlayers(guest)) return;
    const own = "slot" in message ? this.#playerAt(guest, message.slot) : undefined;
    const bot = "player" in message ? this.#roster.bots.find(({ id }) => id === message.player) : undefined;
    const mayInterrupt = director.attendance.mayInterrupt(guest, director.round);
    switch (message.type) {
      case "restyle":
        return own && this.#roster.restyle(own, message.look);
      case "leave":
        return own && this.#dismiss(own);
      case "addBot":
        if (!this.#roster.full) this.#roster.addBot();
        return;
      case "setBot":
        if (bot) bot.bot = message.skill;
        return;
      case "removeBot":
        if (bot && mayInterrupt) this.#dismiss(bot);
        return;
      case "setMap":
        if (director.content.maps.some(({ id }) => id === message.map)) director.wantedMap = message.map;
        return;
      case "start":
        if (mayInterrupt && message.after === (director.round?.number ?? 0)) director.start();
        return;
      case "lobby":
        if (mayInterrupt) director.toLobby();
    }
  }

  #join(guest: Guest, slot: number, look: Partial<Look>): void {
    if (this.#playerAt(guest, slot)) return;
    // Whoever closes the only tab and opens another wants a fresh start, not their own abandoned fish for company.
    if (this.#roster.people.every((player) => player.away)) this.#guests.away.forEach((gone) => this.#evict(gone));
    const lastBot = this.#roster.bots.at(-1);
    if (this.#roster.full && lastBot) this.#dismiss(lastBot);
    if (this.#roster.full) {
      const text = `${MAX_PLAYERS} people are playing. You can watch until one of them leaves.`;
      return this.#tell(guest, { type: "notice", title: "The pool is full", text });
    }
    this.#roster.addPerson({ client: guest.id, slot }, look, this.director.round !== null);
    this.#admitWaiting();
  }

  #admitWaiting(): void {
    const { people } = this.#roster;
    for (const player of people) if (!player.away) this.director.round?.admit(player, people);
  }

  /** Lets go of a guest's buttons, which no connection is holding any more. */
  #release(guest: Guest, { away }: Pick<Player, "away">): void {
    for (const player of this.#roster.ownedBy(guest.id)) {
      player.away = away;
      this.director.round?.press(player, { mask: 0 });
    }
  }

  #kick(client: number, by: Guest): void {
    const guest = this.#guests.all.find(({ id }) => id === client);
    if (!guest || guest === by) return;
    this.#guests.bar(guest);
    guest.link?.close("kicked");
    this.#evict(guest);
  }

  #evict(guest: Guest): void {
    this.#guests.forget(guest);
    for (const player of this.#roster.ownedBy(guest.id)) this.#dismiss(player);
  }

  #dismiss(player: Player): void {
    this.#roster.remove(player);
    if (this.#roster.people.length > 0) return this.director.round?.forfeit(player);
    this.director.toLobby();
    // The next person to come is promised an opponent.
    if (this.#roster.bots.length === 0 && !this.#options.practice) this.#roster.addBot();
    for (const bot of this.#roster.bots) bot.wins = 0;
  }

  /** Tells everyone how the room stands, and starts or stops the timers that depend on that. */
  #publish(): void {
    if (this.#closed) return;
    this.director.keepTime();
    const watchers = this.#guests.present.filter((guest) => !this.director.attendance.hasPlayers(guest)).map(({ id }) =>
      id
    );
    this.#guests.showView({ ...this.director.view, players: this.#roster.players, watchers });
    const { onDeserted, limits } = this.#options;
    if (this.#guests.all.length > 0) {
      clearTimeout(this.#desertion);
      this.#desertion = undefined;
    } else if (onDeserted) this.#desertion ??= setTimeout(onDeserted, limits.emptyRoomMs);
  }

  #playerAt(guest: Guest, slot: number): Player | undefined {
    return this.#roster.ownedBy(guest.id).find(({ owner }) => owner?.slot === slot);
  }

  #tell(guest: Guest, message: ServerMessage): void {
    guest.link?.send(encodeMessage(message));
  }
}
