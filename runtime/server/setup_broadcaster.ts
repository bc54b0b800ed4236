import { encodeMessage, type Packet, type RoundSetup } from "../../engine/protocol/mod.ts";
import type { LoadedMap } from "../maps/mod.ts";
import { mapView } from "./room_content.ts";
import type { ClientLink, MemberList } from "./members.ts";

/** What a page must be told before it can draw. It goes to everyone in a room, and is kept for newcomers. */
export class SetupBroadcaster {
  readonly #members: MemberList;
  #maps: Packet = encodeMessage({ type: "maps", maps: [] });
  #round: Packet = encodeMessage({ type: "round", round: null });
  #edition = "";

  constructor(members: MemberList) {
    this.#members = members;
  }

  /** Pages fetch the mods' files again when this changes. */
  get edition(): string {
    return this.#edition;
  }

  /** The new edition is random, and not a count, since a page outlives a restart of the server. */
  renewEdition(): void {
    this.#edition = crypto.randomUUID().slice(0, 8);
  }

  sendMaps(maps: readonly LoadedMap[]): void {
    this.#maps = this.#members.broadcast({ type: "maps", maps: maps.map(mapView) });
  }

  /** Null is the lobby. */
  sendRound(round: RoundSetup | null): void {
    this.#round = this.#members.broadcast({ type: "round", round });
    // Pages hold a round back until they are told its seats, even if those are as they were.
    this.#members.invalidateView();
  }

  /** Tells a newcomer all that the others have been told. */
  sendAllTo(link: ClientLink): void {
    link.send(this.#maps);
    link.send(this.#round);
  }
}
