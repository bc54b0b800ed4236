/** The simulated clients of one room in the soak test, which play, drop out, stall and send garbage. */
import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import { Random } from "../../engine/math/random.ts";
import { BUTTONS, MAIN_ROOM, roomPath } from "../../engine/protocol/mod.ts";
import { Client, request } from "../runtime/server/client.ts";
import type { ServerProcess } from "./server_process.ts";

const PACKS = ["classic", "chaos", "duel"];
/** People who press keys at random may never finish a round, so the host starts the next one after this long. */
const MAX_ROUND_TICKS = 45 * 60;
/** What is sent, how many times, and the close code that the server must answer with. */
const GARBAGE: [string | Uint8Array, number, number][] = [
  ['{"type":', 1, 1008],
  ['{"type":"buttons","slot":7,"mask":1}', 1, 1008],
  [new Uint8Array(64).fill(255), 1, 1008],
  ["[".repeat(100_000), 1, 1009],
  ['{"type":"pause","paused":true}', 5000, 1008],
];

export function createStats() {
  const incidents = { joins: 0, drops: 0, stalls: 0, garbage: 0, packSwitches: 0, modStops: 0 };
  return { ...incidents, rounds: 0, won: 0, lost: 0, ticks: 0, playedMs: 0, gaps: [] as number[] };
}

/** Four clients in one room. One is the host and keeps the rounds coming, and the others drop out, leave or stall. */
export class RoomClients {
  readonly #random: Random;
  readonly #clients: Client[] = [];
  #packs: number;
  /** The pack has been changed, so the host wants a new round. */
  #switched = false;

  constructor(
    readonly server: ServerProcess,
    readonly code: string,
    readonly number: number,
    readonly stats: ReturnType<typeof createStats>,
  ) {
    this.#random = new Random(number);
    this.#packs = number;
  }

  get #host() {
    return this.#clients[0];
  }

  async connect() {
    if (this.code !== MAIN_ROOM) assert.equal((await this.#request("", "PUT")).status, 201);
    for (const index of [0, 1, 2, 3]) await this.#join(index);
  }

  /** Plays until `end`, and then until each incident has run its course. Each happens at least once. */
  async play(end: AbortSignal) {
    const [presser, pinger] = [setInterval(() => this.#press(), 120), setInterval(() => this.#ping(), 100)];
    const every = async (seconds: number, incident: () => Promise<void>) => {
      const rest = (share: number) => sleep(seconds * 1000 * share, null, { signal: end }).catch(() => {});
      await rest(this.#random.range(0, 1));
      do await incident().then(() => rest(this.#random.range(0.5, 1.5))); while (!end.aborted);
    };
    try {
      this.#runRounds();
      await Promise.all([
        every(10, () => this.#drop(1)),
        every(20, () => this.#replace(2)),
        every(60, () => this.#stall(3)),
        every(10, () => this.#sendGarbage()),
        every(40, () => this.#switchPack()),
      ]);
      const host = this.#host;
      await host.until(() =>
        host.frame && host.frame.tick > 240 && host.room!.mods.some((it) => it.state === "stopped")
      );
    } finally {
      [presser, pinger].forEach(clearInterval);
    }
  }

  async disconnect() {
    for (const client of this.#clients) await client[Symbol.asyncDispose]();
  }

  /** A round is lost if it ends unasked, or if its ticks do not go forward. */
  #runRounds() {
    const { stats } = this;
    const host = this.#host;
    let [round, asked, last] = [0, true, { tick: -1, at: 0 }];
    host.socket.on("message", (_, isFrame) => {
      const now = performance.now();
      if (!isFrame) {
        const message = host.messages.at(-1)!;
        if (message.type === "notice" && message.round) stats.modStops++;
        if (message.type !== "round") return;
        if (!asked || message.round?.number !== round + 1) stats.lost++;
        stats.rounds++;
        [round, asked, last] = [message.round?.number ?? round, false, { tick: -1, at: 0 }];
        for (const client of this.#clients) client.send({ type: "ready", round });
        return;
      }
      const { tick, round: { phase } } = host.frame!;
      if (tick <= last.tick) stats.lost++;
      if (last.tick >= 0) {
        stats.gaps.push(now - last.at);
        stats.playedMs += now - last.at;
        stats.ticks += tick - last.tick;
      }
      last = { tick, at: now };
      const stale = this.#switched && tick > 300;
      if (asked || (phase !== "over" && tick < MAX_ROUND_TICKS && !stale)) return;
      if (phase === "over") stats.won++;
      [asked, this.#switched] = [true, false];
      const { maps } = host.last("maps")!;
      host.send({ type: "setMap", map: maps[round % maps.length].id }, { type: "start", after: round });
    });
    host.send({ type: "start", after: 0 });
  }

  #press() {
    for (const client of this.#clients) {
      client.send({ type: "buttons", slot: 0, mask: Math.floor(this.#random.range(0, 1 << BUTTONS.length)) });
    }
  }

  #ping() {
    for (const client of this.#clients) {
      client.send({ type: "ping", at: 0 });
      client.messages = client.messages.filter(({ type }) => type === "welcome" || type === "maps");
    }
  }

  async #drop(index: number) {
    await this.#clients[index][Symbol.asyncDispose]();
    await sleep(this.#random.range(0, 2000));
    await this.#reconnect(index);
    this.stats.drops++;
  }

  async #replace(index: number) {
    const client = this.#clients[index];
    client.send({ type: "leave", slot: 0 });
    client.socket.close();
    await client.closed;
    await this.#join(index);
    this.stats.joins++;
  }

  async #stall(index: number) {
    const client = this.#clients[index];
    client.socket.pause();
    const { id } = client.room!.players.find(({ owner }) => owner?.client === client.welcome.client)!;
    await this.#host.until(() => this.#host.room!.players.find((player) => player.id === id)!.away);
    await client[Symbol.asyncDispose]();
    await this.#reconnect(index);
    this.stats.stalls++;
  }

  async #sendGarbage() {
    const [packet, count, code] = GARBAGE[this.stats.garbage++ % GARBAGE.length];
    const client = await this.#connect(4);
    for (let i = 0; i < count; i++) client.socket.send(packet);
    const closed = await client.closed;
    // A server that hangs up with data still unread resets the connection, and its close frame may be lost.
    const reset = closed.code === 1006 && packet.length * count > 64 * 1024;
    assert.ok(closed.code === code || reset, `Garbage was answered with code ${closed.code}, not ${code}.`);
  }

  async #switchPack() {
    const pack = PACKS[++this.#packs % PACKS.length];
    const reply = await this.#request("library/change", "POST", JSON.stringify({ type: "switchPack", pack }));
    assert.equal(reply.status, 200, reply.body);
    const host = this.#host;
    const before = host.round?.number ?? 0;
    this.#switched = true;
    await host.until(() => (host.round?.number ?? 0) > before && host.room!.pack.toLowerCase() === pack);
    this.stats.packSwitches++;
  }

  async #join(index: number) {
    const client = this.#clients[index] = await this.#connect(index);
    client.send({ type: "join", slot: 0, look: {} });
    await client.until(() => client.room!.players.some(({ owner }) => owner?.client === client.welcome.client));
  }

  async #reconnect(index: number) {
    const { token, client: id } = this.#clients[index].welcome;
    const client = this.#clients[index] = await this.#connect(index, `?token=${token}`);
    assert.ok(client.room!.players.some(({ owner, away }) => owner?.client === id && !away), "A fish was not kept.");
  }

  #connect(index: number, query = "") {
    return Client.connect(this.server, `${roomPath(this.code)}ws${query}`, { headers: this.#headers(index) });
  }

  #request(path: string, method: string, body?: string) {
    return request(this.server, roomPath(this.code) + path, this.#headers(0), method, body);
  }

  #headers(index: number): Record<string, string> {
    const address = { "X-Forwarded-For": `192.0.2.${this.number * 5 + index}` };
    return index === 0 ? { ...address, Authorization: `Bearer ${this.server.hostKey}` } : address;
  }
}
