import {
  type ClientMessage,
  type CloseReason,
  encodeMessage,
  type Look,
  MAX_PLAYERS,
  PROTOCOL_VERSION,
  roomPath,
  type ServerMessage,
} from "../../engine/protocol/mod.ts";
import { Inspector } from "../inspector/mod.ts";
import { RoundController, type RoundControllerOptions } from "./round_controller.ts";
import { type ClientLink, MemberList, type RoomMember } from "./members.ts";
import type { ServerLimits } from "./limits.ts";
import { type Player, Roster } from "./roster.ts";

/** The host gets into a full room, to be able to make space in it. */
const EXTRA_HOST_CONNECTIONS = 4;

/** Puts whoever opens the page straight into a round, against this many fish that stand still. */
export interface PracticeOptions {
  readonly dummies: number;
}

/** What a room needs from its server. */
export interface RoomOptions extends RoundControllerOptions {
  readonly code: string;
  readonly limits: ServerLimits;
  /** Where others can open the main room, if they can. */
  readonly joinUrl: () => string | null;
  readonly practice?: PracticeOptions;
  /** Nobody has been in the room for a while. */
  readonly onEmpty?: () => void;
}

type RoomRequest = Exclude<ClientMessage, { type: "buttons" | "ping" | "press" | "inspect" }>;

/** A lobby and the clients that share it: who has a fish, and who may ask for what. It knows nothing of sockets. */
export class Room {
  readonly code: string;
  readonly controller: RoundController;
  readonly inspector: Inspector;
  readonly #options: RoomOptions;
  readonly #members = new MemberList();
  readonly #roster = new Roster();
  #emptyTimer: ReturnType<typeof setTimeout> | undefined;
  #closed = false;

  private constructor(options: RoomOptions) {
    this.code = options.code;
    this.#options = options;
    this.controller = new RoundController(options, this.#members, this.#roster);
    this.inspector = new Inspector(this.controller);
    if (!options.practice) this.#roster.addBot();
    for (let i = 0; i < (options.practice?.dummies ?? 0); i++) this.#roster.addDummy();
  }

  /** Loads the room's mods and maps. */
  static async open(options: RoomOptions): Promise<Room> {
    const room = new Room(options);
    await room.controller.load();
    room.controller.on("change", () => room.#publish());
    room.#publish();
    return room;
  }

  /** Why a client may not come in, if it may not. */
  rejectionReason(token: string | null, host: boolean): CloseReason | undefined {
    if (!host && this.#members.isBanned(token)) return "kicked";
    const places = this.#options.limits.connectionsPerRoom + (host ? EXTRA_HOST_CONNECTIONS : 0);
    return this.#members.connected.length >= places && !this.#members.withToken(token) ? "full" : undefined;
  }

  /** Lets a client in, as the one that it was before if `token` says so. It watches until it joins. */
  connect(link: ClientLink, token: string | null, host: boolean): RoomMember {
    const member = this.#members.connect(link, token, host);
    this.#releaseButtons(member, { away: false });
    this.controller.guard(() => this.#admitWaiting());
    const base = this.#options.joinUrl();
    this.#send(member, {
      type: "welcome",
      version: PROTOCOL_VERSION,
      client: member.id,
      token: member.token,
      host,
      code: this.code,
      joinUrl: base && new URL(roomPath(this.code), base).href,
      practice: this.#options.practice !== undefined,
    });
    this.controller.setup.sendAllTo(link);
    if (host) this.inspector.bulletin.subscribe(link);
    this.#publish();
    return member;
  }

  /** `link` may have been replaced or sent away already. */
  disconnect(member: RoomMember, link: ClientLink): void {
    this.inspector.bulletin.unsubscribe(link);
    this.inspector.disconnect(link);
    if (member.link !== link) return;
    if (!this.controller.participants.hasPlayers(member)) this.#members.remove(member);
    else {
      this.#releaseButtons(member, { away: true });
      this.#members.awaitReconnect(member, this.#options.limits.reconnectMs, () => {
        this.controller.guard(() => this.#removeMember(member));
        this.#publish();
      });
    }
    this.#publish();
  }

  receive(member: RoomMember, message: ClientMessage): void {
    const { round } = this.controller;
    if (message.type === "ping") return this.#send(member, { type: "pong", at: message.at, tick: round?.tick ?? 0 });
    if (message.type === "inspect") {
      if (member.host && member.link) this.inspector.receive(member.link, message.request);
      return;
    }
    if (message.type === "buttons" || message.type === "press") {
      const player = this.#playerAt(member, message.slot);
      if (player && message.type === "buttons") round?.press(player, message);
      if (player && message.type === "press") round?.pressWidget(player, message.widget);
      return;
    }
    this.controller.guard(() => this.#handleRequest(member, message));
    this.#publish();
    // No frame is on its way, and a page that has just come has nothing to draw.
    if (message.type === "ready" && round?.tick && this.controller.view.paused) this.controller.redraw();
  }

  /** Sends everyone away, saves what the mods have stored, and stops every timer. */
  close(): void {
    this.#closed = true;
    clearTimeout(this.#emptyTimer);
    for (const member of this.#members.all) {
      member.link?.close("stopped");
      this.#members.remove(member);
    }
    this.controller.close();
  }

  #handleRequest(member: RoomMember, message: RoomRequest): void {
    const { controller: director } = this;
    if (message.type === "join") return this.#join(member, message.slot, message.look);
    if (message.type === "kick") return member.host ? this.#kick(message.client, member) : undefined;
    if (message.type === "pause") member.wantsPause = message.paused;
    if (message.type === "ready") member.readyFor = message.round;
    // Someone who only watches has no say.
    if (!director.participants.hasPlayers(member)) return;
    const own = "slot" in message ? this.#playerAt(member, message.slot) : undefined;
    const bot = "player" in message ? this.#roster.bots.find(({ id }) => id === message.player) : undefined;
    const mayInterrupt = director.participants.mayInterrupt(member, director.round);
    switch (message.type) {
      case "restyle":
        return own && this.#roster.restyle(own, message.look);
      case "leave":
        return own && this.#removePlayer(own);
      case "addBot":
        if (!this.#roster.full) this.#roster.addBot();
        return;
      case "setBot":
        if (bot) bot.bot = message.skill;
        return;
      case "removeBot":
        if (bot && mayInterrupt) this.#removePlayer(bot);
        return;
      case "setMap":
        if (director.content.maps.some(({ id }) => id === message.map)) director.selectedMap = message.map;
        return;
      case "start":
        if (mayInterrupt && message.after === (director.round?.number ?? 0)) director.start();
        return;
      case "lobby":
        if (mayInterrupt) director.toLobby();
    }
  }

  #join(member: RoomMember, slot: number, look: Partial<Look>): void {
    if (this.#playerAt(member, slot)) return;
    // Whoever closes the only tab and opens another wants a fresh start, not their own abandoned fish for company.
    if (this.#roster.people.every((player) => player.away)) {
      this.#members.away.forEach((gone) => this.#removeMember(gone));
    }
    const lastBot = this.#roster.bots.at(-1);
    if (this.#roster.full && lastBot) this.#removePlayer(lastBot);
    if (this.#roster.full) {
      const text = `${MAX_PLAYERS} people are playing. You can watch until one of them leaves.`;
      return this.#send(member, { type: "notice", title: "The pool is full", text });
    }
    this.#roster.addPerson({ client: member.id, slot }, look, this.controller.round !== null);
    this.#admitWaiting();
  }

  #admitWaiting(): void {
    const { people } = this.#roster;
    for (const player of people) if (!player.away) this.controller.round?.admit(player, people);
  }

  /** Lets go of a guest's buttons, which no connection is holding any more. */
  #releaseButtons(member: RoomMember, { away }: Pick<Player, "away">): void {
    for (const player of this.#roster.ownedBy(member.id)) {
      player.away = away;
      this.controller.round?.press(player, { mask: 0 });
    }
  }

  #kick(client: number, by: RoomMember): void {
    const member = this.#members.all.find(({ id }) => id === client);
    if (!member || member === by) return;
    this.#members.ban(member);
    member.link?.close("kicked");
    this.#removeMember(member);
  }

  #removeMember(member: RoomMember): void {
    this.#members.remove(member);
    for (const player of this.#roster.ownedBy(member.id)) this.#removePlayer(player);
  }

  #removePlayer(player: Player): void {
    this.#roster.remove(player);
    if (this.#roster.people.length > 0) return this.controller.round?.forfeit(player);
    this.controller.toLobby();
    // The next person to come is promised an opponent.
    if (this.#roster.bots.length === 0 && !this.#options.practice) this.#roster.addBot();
    for (const bot of this.#roster.bots) bot.wins = 0;
  }

  /** Tells everyone how the room stands, and starts or stops the timers that depend on that. */
  #publish(): void {
    if (this.#closed) return;
    this.controller.updateClock();
    const watchers = this.#members.connected.filter((member) => !this.controller.participants.hasPlayers(member)).map((
      { id },
    ) => id);
    this.#members.broadcastView({ ...this.controller.view, players: this.#roster.players, watchers });
    const { onEmpty: onDeserted, limits } = this.#options;
    if (this.#members.all.length > 0) {
      clearTimeout(this.#emptyTimer);
      this.#emptyTimer = undefined;
    } else if (onDeserted) this.#emptyTimer ??= setTimeout(onDeserted, limits.emptyRoomMs);
  }

  #playerAt(member: RoomMember, slot: number): Player | undefined {
    return this.#roster.ownedBy(member.id).find(({ owner }) => owner?.slot === slot);
  }

  #send(member: RoomMember, message: ServerMessage): void {
    member.link?.send(encodeMessage(message));
  }
}
