/** The members (browser tabs) of a room, including those who disconnected recently and may come back. */
import {
  type CloseReason,
  encodeMessage,
  type Packet,
  type RoomView,
  type ServerMessage,
} from "../../engine/protocol/mod.ts";
import type { TimerScheduler } from "./scheduler.ts";

/** How many kicked members' tokens a room remembers. */
const MAX_BANNED = 256;

/** A room's view of one connection. */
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
  /** True if the member has presented the host key, or if the server has no key. */
  host: boolean;
  wantsPause: boolean;
  /** The number of the last round whose map the member has drawn. */
  readyFor: number;
}

export class MemberList {
  readonly #members = new Set<RoomMember>();
  readonly #scheduler: TimerScheduler;
  /** For each member who is away, the function that cancels their expiry. */
  readonly #expiries = new Map<RoomMember, () => void>();
  #bannedTokens: readonly string[] = [];
  #lastView: Packet | undefined;
  #nextId = 1;

  constructor(scheduler: TimerScheduler) {
    this.#scheduler = scheduler;
  }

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
   * Attaches `link` to the member who holds `token`, or to a new member. The newer connection always replaces the
   * older, because a phone that changes networks reconnects before its old connection is known to be dead.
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

  /** Keeps a disconnected member for a while, and calls `onExpiry` if they have not reconnected by then. */
  awaitReconnect(member: RoomMember, milliseconds: number, onExpiry: () => void): void {
    member.link = null;
    this.#expiries.set(member, this.#scheduler.after(milliseconds, onExpiry));
  }

  remove(member: RoomMember): void {
    this.#expiries.get(member)?.();
    this.#expiries.delete(member);
    this.#members.delete(member);
    member.link = null;
  }

  /** Prevents a member's tab from reconnecting. */
  ban({ token }: RoomMember): void {
    this.#bannedTokens = [...this.#bannedTokens, token].slice(-MAX_BANNED);
  }

  isBanned(token: string | null): boolean {
    return token !== null && this.#bannedTokens.includes(token);
  }

  /** Sends a message to every connected member. Returns the packet, so that it can be kept for later arrivals. */
  broadcast(message: ServerMessage): Packet {
    const packet = encodeMessage(message);
    for (const member of this.#members) member.link?.send(packet);
    return packet;
  }

  /** Sends the view only if it has changed, so that a request that changes nothing costs the other clients nothing. */
  broadcastView(room: RoomView): void {
    const packet = encodeMessage({ type: "room", room });
    if (packet === this.#lastView) return;
    this.#lastView = packet;
    for (const member of this.#members) member.link?.send(packet);
  }

  /** Makes the next {@link broadcastView} send the view even if it has not changed. */
  invalidateView(): void {
    this.#lastView = undefined;
  }
}
