import {
  type CloseReason,
  encodeMessage,
  type Packet,
  type RoomView,
  type ServerMessage,
} from "../../engine/protocol/mod.ts";

/** How many removed guests a room remembers. */
const MAX_BANNED = 256;

/** A room's end of one connection. */
export interface ClientLink {
  /** Whether so much is waiting to be sent that frames should be skipped. */
  readonly behind: boolean;
  send(packet: Packet): void;
  close(reason: CloseReason): void;
}

/** One browser tab, which may outlive a connection. */
export interface RoomMember {
  readonly id: number;
  readonly token: string;
  link: ClientLink | null;
  /** It has shown the host's key, or there is none. */
  host: boolean;
  wantsPause: boolean;
  /** The number of the last round that it has drawn. */
  readyFor: number;
}

/** The clients of a room, including those who dropped out a moment ago and may come back. */
export class MemberList {
  readonly #members = new Set<RoomMember>();
  readonly #expiries = new Map<RoomMember, ReturnType<typeof setTimeout>>();
  #bannedTokens: readonly string[] = [];
  #lastView: Packet | undefined;
  #nextId = 1;

  get all(): readonly RoomMember[] {
    return [...this.#members];
  }

  get connected(): readonly RoomMember[] {
    return this.all.filter((member) => member.link !== null);
  }

  get away(): readonly RoomMember[] {
    return [...this.#expiries.keys()];
  }

  withToken(token: string | null): RoomMember | undefined {
    return this.all.find((member) => member.token === token);
  }

  /**
   * The guest who holds `token`, or else a new one. A phone that changes networks is back before its old connection is
   * known to be dead, so the newer connection always wins.
   */
  connect(link: ClientLink, token: string | null, host: boolean): RoomMember {
    const member = this.withToken(token) ??
      { id: this.#nextId++, token: crypto.randomUUID(), link: null, host, wantsPause: false, readyFor: 0 };
    member.link?.close("replaced");
    this.remove(member);
    this.#members.add(Object.assign(member, { link, host, wantsPause: false }));
    this.invalidateView();
    return member;
  }

  /** Keeps a guest's place for a while, and calls `onExpiry` if they have not come back by then. */
  awaitReconnect(member: RoomMember, milliseconds: number, onExpiry: () => void): void {
    member.link = null;
    this.#expiries.set(member, setTimeout(onExpiry, milliseconds));
  }

  remove(member: RoomMember): void {
    clearTimeout(this.#expiries.get(member));
    this.#expiries.delete(member);
    this.#members.delete(member);
    member.link = null;
  }

  /** Keeps a guest's tab from coming back. */
  ban({ token }: RoomMember): void {
    this.#bannedTokens = [...this.#bannedTokens, token].slice(-MAX_BANNED);
  }

  isBanned(token: string | null): boolean {
    return token !== null && this.#bannedTokens.includes(token);
  }

  /** Gives the packet, for anyone who comes later. */
  broadcast(message: ServerMessage): Packet {
    const packet = encodeMessage(message);
    for (const member of this.#members) member.link?.send(packet);
    return packet;
  }

  /** Sends the view only if it is news, so that a client's idle requests cost the others nothing. */
  broadcastView(room: RoomView): void {
    const packet = encodeMessage({ type: "room", room });
    if (packet === this.#lastView) return;
    this.#lastView = packet;
    for (const member of this.#members) member.link?.send(packet);
  }

  /** Makes the next view news. */
  invalidateView(): void {
    this.#lastView = undefined;
  }
}
