import { encodeMessage, type Packet, type ServerMessage } from "../../engine/protocol/mod.ts";

/** A room's end of one connection. */
export interface Link {
  /** Whether so much is waiting to be sent that frames should be skipped. */
  readonly behind: boolean;
  send(packet: Packet): void;
}

/** One browser tab, which may outlive a connection. */
export interface Guest {
  readonly id: number;
  readonly token: string;
  link: Link | null;
  wantsPause: boolean;
  /** The number of the last round that it has drawn. */
  readyFor: number;
}

/** The clients of a room, including those who dropped out a moment ago and may come back. */
export class Guests {
  readonly #guests = new Set<Guest>();
  readonly #expiries = new Map<Guest, ReturnType<typeof setTimeout>>();
  #nextId = 1;

  get present(): readonly Guest[] {
    return [...this.#guests].filter((guest) => guest.link !== null);
  }

  get away(): readonly Guest[] {
    return [...this.#expiries.keys()];
  }

  /** The absent guest who holds `token`, or else a new one. A duplicated tab has a token that is still in use. */
  arrive(link: Link, token: string | null): Guest {
    const guest = this.away.find((guest) => guest.token === token) ??
      { id: this.#nextId++, token: crypto.randomUUID(), link, wantsPause: false, readyFor: 0 };
    this.forget(guest);
    this.#guests.add(Object.assign(guest, { link, wantsPause: false }));
    return guest;
  }

  /** Keeps a guest's place for a while, and calls `onExpiry` if they have not come back by then. */
  expect(guest: Guest, milliseconds: number, onExpiry: () => void): void {
    guest.link = null;
    this.#expiries.set(guest, setTimeout(onExpiry, milliseconds));
  }

  forget(guest: Guest): void {
    clearTimeout(this.#expiries.get(guest));
    this.#expiries.delete(guest);
    this.#guests.delete(guest);
  }

  broadcast(message: ServerMessage): void {
    const packet = encodeMessage(message);
    for (const guest of this.#guests) guest.link?.send(packet);
  }
}
