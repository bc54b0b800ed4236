import {
  encodeMessage,
  type Farewell,
  type Packet,
  type RoomView,
  type ServerMessage,
} from "../../engine/protocol/mod.ts";

/** How many removed guests a room remembers. */
const MAX_BARRED = 256;

/** A room's end of one connection. */
export interface Link {
  /** Whether so much is waiting to be sent that frames should be skipped. */
  readonly behind: boolean;
  send(packet: Packet): void;
  close(why: Farewell): void;
}

/** One browser tab, which may outlive a connection. */
export interface Guest {
  readonly id: number;
  readonly token: string;
  link: Link | null;
  /** It has shown the host's key, or there is none. */
  host: boolean;
  wantsPause: boolean;
  /** The number of the last round that it has drawn. */
  readyFor: number;
}

/** The clients of a room, including those who dropped out a moment ago and may come back. */
export class Guests {
  readonly #guests = new Set<Guest>();
  readonly #expiries = new Map<Guest, ReturnType<typeof setTimeout>>();
  #barred: readonly string[] = [];
  #view: Packet | undefined;
  #nextId = 1;

  get all(): readonly Guest[] {
    return [...this.#guests];
  }

  get present(): readonly Guest[] {
    return this.all.filter((guest) => guest.link !== null);
  }

  get away(): readonly Guest[] {
    return [...this.#expiries.keys()];
  }

  holderOf(token: string | null): Guest | undefined {
    return this.all.find((guest) => guest.token === token);
  }

  /**
   * The guest who holds `token`, or else a new one. A phone that changes networks is back before its old connection is
   * known to be dead, so the newer connection always wins.
   */
  arrive(link: Link, token: string | null, host: boolean): Guest {
    const guest = this.holderOf(token) ??
      { id: this.#nextId++, token: crypto.randomUUID(), link: null, host, wantsPause: false, readyFor: 0 };
    guest.link?.close("replaced");
    this.forget(guest);
    this.#guests.add(Object.assign(guest, { link, host, wantsPause: false }));
    this.forgetView();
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
    guest.link = null;
  }

  /** Keeps a guest's tab from coming back. */
  bar({ token }: Guest): void {
    this.#barred = [...this.#barred, token].slice(-MAX_BARRED);
  }

  isBarred(token: string | null): boolean {
    return token !== null && this.#barred.includes(token);
  }

  /** Gives the packet, for anyone who comes later. */
  broadcast(message: ServerMessage): Packet {
    const packet = encodeMessage(message);
    for (const guest of this.#guests) guest.link?.send(packet);
    return packet;
  }

  /** Sends the view only if it is news, so that a client's idle requests cost the others nothing. */
  showView(room: RoomView): void {
    const packet = encodeMessage({ type: "room", room });
    if (packet === this.#view) return;
    this.#view = packet;
    for (const guest of this.#guests) guest.link?.send(packet);
  }

  /** Makes the next view news. */
  forgetView(): void {
    this.#view = undefined;
  }
}
