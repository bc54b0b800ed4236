/**
 * One room: handles its clients' messages, and decides who has a fish and who may do what. It does not touch sockets.
 */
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
import { ReloadNotifier } from "../hot_reload/mod.ts";
import { Inspector } from "../inspector/mod.ts";
import type { ServerLimits } from "./limits.ts";
import { type ClientLink, MemberList, type RoomMember } from "./members.ts";
import { type Player, Roster } from "./roster.ts";
import { RoundController, type RoundControllerOptions } from "./round_controller.ts";
import { REAL_TIME_SCHEDULER, type TimerScheduler } from "./scheduler.ts";

/** The host can enter a full room, in order to kick someone. */
const EXTRA_HOST_CONNECTIONS = 4;

/** Practice mode puts whoever opens the page straight into a round, against `dummies` fish that stand still. */
export interface PracticeOptions {
  readonly dummies: number;
}

/** What a room needs from its server. */
export interface RoomOptions extends RoundControllerOptions {
  readonly code: string;
  readonly limits: ServerLimits;
  readonly scheduler?: TimerScheduler;
  /** The URL at which others can open the main room, or null if they cannot. */
  readonly joinUrl: () => string | null;
  readonly practice?: PracticeOptions;
  /** Called when the room has had no members for `limits.emptyRoomMs`. */
  readonly onEmpty?: () => void;
}

type RoomRequest = Exclude<ClientMessage, { type: "buttons" | "ping" | "press" | "inspect" }>;

export class Room {
  readonly code: string;
  readonly controller: RoundController;
  readonly inspector: Inspector;
  readonly reloadNotifier = new ReloadNotifier();
  readonly #options: RoomOptions;
  readonly #scheduler: TimerScheduler;
  readonly #members: MemberList;
  readonly #roster = new Roster();
  #cancelEmptyTimer: (() => void) | undefined;
  #closed = false;

  private constructor(options: RoomOptions) {
    this.code = options.code;
    this.#options = options;
    this.#scheduler = options.scheduler ?? REAL_TIME_SCHEDULER;
    this.#members = new MemberList(this.#scheduler);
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

  /** Why a client is refused entry, or undefined if it may enter. */
  rejectionReason(token: string | null, host: boolean): CloseReason | undefined {
    if (!host && this.#members.isBanned(token)) return "kicked";
    const capacity = this.#options.limits.connectionsPerRoom + (host ? EXTRA_HOST_CONNECTIONS : 0);
    return this.#members.connected.length >= capacity && !this.#members.withToken(token) ? "full" : undefined;
  }

  /** Adds a client, or reconnects the member who holds `token`. A new member is a spectator until it sends "join". */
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
    if (host) this.reloadNotifier.subscribe(link);
    this.#publish();
    return member;
  }

  /** Handles a closed connection. `link` may already have been replaced or kicked. */
  disconnect(member: RoomMember, link: ClientLink): void {
    this.reloadNotifier.unsubscribe(link);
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
    // A paused round sends no frames, so a page that has just connected would have nothing to draw.
    if (message.type === "ready" && round?.tick && this.controller.view.paused) this.controller.redraw();
  }

  /** Disconnects everyone, saves the mods' storage, and stops every timer. */
  close(): void {
    this.#closed = true;
    this.#cancelEmptyTimer?.();
    for (const member of this.#members.all) {
      member.link?.close("stopped");
      this.#members.remove(member);
    }
    this.controller.close();
  }

  #handleRequest(member: RoomMember, message: RoomRequest): void {
    const { controller } = this;
    if (message.type === "join") return this.#join(member, message.slot, message.look);
    if (message.type === "kick") return member.host ? this.#kick(message.client, member) : undefined;
    if (message.type === "pause") member.wantsPause = message.paused;
    if (message.type === "ready") member.readyFor = message.round;
    // Spectators may not make any of the other requests.
    if (!controller.participants.hasPlayers(member)) return;
    const own = "slot" in message ? this.#playerAt(member, message.slot) : undefined;
    const bot = "player" in message ? this.#roster.bots.find(({ id }) => id === message.player) : undefined;
    const mayInterrupt = controller.participants.mayInterrupt(member, controller.round);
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
        if (controller.content.maps.some(({ id }) => id === message.map)) controller.selectedMap = message.map;
        return;
      case "start":
        if (mayInterrupt && message.after === (controller.round?.number ?? 0)) controller.start();
        return;
      case "lobby":
        if (mayInterrupt) controller.toLobby();
    }
  }

  #join(member: RoomMember, slot: number, look: Partial<Look>): void {
    if (this.#playerAt(member, slot)) return;
    // Someone who closes the only tab and opens another wants a fresh start, without their own abandoned fish.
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

  /** Releases the buttons that a member's previous connection held, and sets whether their players are away. */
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
    // The room is reset, so that the next person to join has an opponent.
    if (this.#roster.bots.length === 0 && !this.#options.practice) this.#roster.addBot();
    for (const bot of this.#roster.bots) bot.wins = 0;
  }

  /** Sends the room view to everyone, and starts or stops the clock and the empty-room timer to match. */
  #publish(): void {
    if (this.#closed) return;
    this.controller.updateClock();
    const { participants } = this.controller;
    const watchers = this.#members.connected.filter((member) => !participants.hasPlayers(member)).map(({ id }) => id);
    this.#members.broadcastView({ ...this.controller.view, players: this.#roster.players, watchers });
    const { onEmpty, limits } = this.#options;
    if (this.#members.all.length > 0) {
      this.#cancelEmptyTimer?.();
      this.#cancelEmptyTimer = undefined;
    } else if (onEmpty) this.#cancelEmptyTimer ??= this.#scheduler.after(limits.emptyRoomMs, onEmpty);
  }

  #playerAt(member: RoomMember, slot: number): Player | undefined {
    return this.#roster.ownedBy(member.id).find(({ owner }) => owner?.slot === slot);
  }

  #send(member: RoomMember, message: ServerMessage): void {
    member.link?.send(encodeMessage(message));
  }
}
