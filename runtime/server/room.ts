import {
  type ClientMessage,
  encodeMessage,
  type Look,
  MAX_PLAYERS,
  PROTOCOL_VERSION,
  type ServerMessage,
} from "../../engine/protocol/mod.ts";
import type { LoadedMap } from "../maps/mod.ts";
import { Clock } from "./clock.ts";
import { type Content, mapView } from "./content.ts";
import { type Guest, Guests, type Link } from "./guests.ts";
import { type Player, Roster } from "./roster.ts";
import { Round } from "./round.ts";

/** How long a fish waits for a page to reload or reconnect. */
const RETURN_MS = 10_000;
const MAX_WARNINGS = 1000;

/** What a room needs from its server. */
export interface RoomOptions {
  readonly content: Content;
  /** The first round's seed. Each round after it adds one. */
  readonly seed: number;
  readonly log: (line: string) => void;
}

/** A lobby, the round being played from it, and the clients that see both. It knows nothing of sockets. */
export class Room {
  readonly #options: RoomOptions;
  readonly #guests = new Guests();
  readonly #roster = new Roster();
  readonly #clock = new Clock(() => this.#guard(() => this.#tick()));
  readonly #warned = new Set<string>();
  #map: LoadedMap;
  #round: Round | null = null;
  #roundsStarted = 0;
  #scored = false;

  constructor(options: RoomOptions) {
    this.#options = options;
    this.#map = options.content.maps[0];
    this.#roster.addBot();
  }

  /** Lets a client in, as the one that it was before if `token` says so. It watches until it joins. */
  connect(link: Link, token: string | null): Guest {
    const guest = this.#guests.arrive(link, token);
    for (const player of this.#roster.ownedBy(guest.id)) player.away = false;
    this.#tell(guest, { type: "welcome", version: PROTOCOL_VERSION, client: guest.id, token: guest.token });
    this.#tell(guest, { type: "maps", maps: this.#options.content.maps.map(mapView) });
    this.#tell(guest, { type: "round", round: this.#round?.setup ?? null });
    this.#publish();
    return guest;
  }

  disconnect(guest: Guest): void {
    const players = this.#roster.ownedBy(guest.id);
    if (players.length === 0) return this.#guests.forget(guest);
    for (const player of players) {
      player.away = true;
      this.#round?.press(player, { mask: 0 });
    }
    this.#guests.expect(guest, RETURN_MS, () => {
      this.#guard(() => this.#evict(guest));
      this.#publish();
    });
    this.#publish();
  }

  receive(guest: Guest, message: ClientMessage): void {
    if (message.type === "ping") {
      return this.#tell(guest, { type: "pong", at: message.at, tick: this.#round?.tick ?? 0 });
    }
    if (message.type === "buttons") {
      const player = this.#playerAt(guest, message.slot);
      if (player) this.#round?.press(player, message);
      return;
    }
    this.#guard(() => this.#obey(guest, message));
    this.#publish();
  }

  /** Tells everyone something, along with the mods' present states. */
  announce(title: string, text: string): void {
    this.#guests.broadcast({ type: "notice", title, text });
    // A mod can stop while a round is being built, when the room is in no state to be described.
    queueMicrotask(() => this.#publish());
  }

  /** Stops the clock and every timer. */
  close(): void {
    for (const guest of [...this.#guests.present, ...this.#guests.away]) this.#evict(guest);
    this.#clock.running = false;
  }

  #obey(guest: Guest, message: Exclude<ClientMessage, { type: "buttons" | "ping" }>): void {
    if (message.type === "join") return this.#join(guest, message.slot, message.look);
    if (message.type === "pause") guest.wantsPause = message.paused;
    if (message.type === "ready") guest.readyFor = message.round;
    // Someone who only watches has no say.
    if (this.#roster.ownedBy(guest.id).length === 0) return;
    const own = "slot" in message ? this.#playerAt(guest, message.slot) : undefined;
    const bot = "player" in message ? this.#roster.bots.find(({ id }) => id === message.player) : undefined;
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
        return bot && this.#dismiss(bot);
      case "setMap":
        this.#map = this.#options.content.maps.find(({ id }) => id === message.map) ?? this.#map;
        return;
      case "start":
        if (message.after === (this.#round?.setup.number ?? 0)) this.#startRound();
        return;
      case "lobby":
        return this.#show(null);
    }
  }

  #join(guest: Guest, slot: number, look: Partial<Look>): void {
    if (this.#playerAt(guest, slot)) return;
    // Whoever closes the only tab and opens another wants a fresh start, not their own abandoned fish for company.
    if (this.#roster.people.every((player) => player.away)) this.#guests.away.forEach((gone) => this.#evict(gone));
    const lastBot = this.#roster.bots.at(-1);
    if (this.#roster.full && !lastBot) {
      return this.#tell(guest, {
        type: "notice",
        title: "The pool is full",
        text: `${MAX_PLAYERS} people are playing.`,
      });
    }
    if (this.#roster.full && lastBot) this.#dismiss(lastBot);
    const player = this.#roster.addPerson({ client: guest.id, slot }, look, this.#round !== null);
    this.#round?.admit(player);
  }

  #evict(guest: Guest): void {
    this.#guests.forget(guest);
    for (const player of this.#roster.ownedBy(guest.id)) this.#dismiss(player);
  }

  #dismiss(player: Player): void {
    this.#roster.remove(player);
    if (this.#roster.people.length > 0) return this.#round?.forfeit(player);
    this.#show(null);
    // The next person to come is promised an opponent.
    if (this.#roster.bots.length === 0) this.#roster.addBot();
    for (const bot of this.#roster.bots) bot.wins = 0;
  }

  #startRound(): void {
    const { content, seed } = this.#options;
    const played = this.#roundsStarted++;
    const plan = { number: played + 1, map: this.#map, seed: seed + played, players: this.#roster.players };
    this.#show(new Round(content, plan));
  }

  /** Most warnings are about the map, and would come again every round. */
  #logNewWarnings(round: Round): void {
    for (const warning of round.warnings) {
      if (this.#warned.has(warning) || this.#warned.size >= MAX_WARNINGS) continue;
      this.#warned.add(warning);
      this.#options.log(`warning: ${warning}`);
    }
  }

  #show(round: Round | null): void {
    if (round === this.#round) return;
    this.#round = round;
    this.#scored = false;
    this.#guests.broadcast({ type: "round", round: round?.setup ?? null });
  }

  #tick(): void {
    const round = this.#round!;
    const ready = (guest: Guest): boolean => guest.readyFor === round.setup.number || guest.wantsPause;
    if (round.waits(() => this.#playing().every(ready))) return;
    round.step();
    this.#logNewWarnings(round);
    if (round.over && !this.#scored) {
      this.#scored = true;
      if (round.winner) round.winner.wins++;
      this.#publish();
    }
    round.broadcast(this.#guests.present);
  }

  /** Tells everyone how the room stands, and runs the clock only if someone is playing. */
  #publish(): void {
    const paused = this.#round !== null && this.#playing().every((guest) => guest.wantsPause);
    this.#clock.running = this.#round !== null && !paused;
    const mods = this.#options.content.mods();
    const seats = this.#round?.seats ?? [];
    this.#guests.broadcast({
      type: "room",
      room: { players: this.#roster.players, map: this.#map.id, seats, paused, mods },
    });
  }

  /** A fault in the engine costs its round, and not the server. */
  #guard(work: () => void): void {
    try {
      work();
    } catch (error) {
      this.#options.log(`error: the round was abandoned. ${error instanceof Error ? error.stack : error}`);
      this.#show(null);
      this.#clock.running = false;
      this.announce("The round was abandoned", "The server ran into a fault. Its log has the details.");
    }
  }

  #playing(): readonly Guest[] {
    return this.#guests.present.filter(({ id }) => this.#roster.ownedBy(id).length > 0);
  }

  #playerAt(guest: Guest, slot: number): Player | undefined {
    return this.#roster.ownedBy(guest.id).find(({ owner }) => owner?.slot === slot);
  }

  #tell(guest: Guest, message: ServerMessage): void {
    guest.link?.send(encodeMessage(message));
  }
}
