/**
 * Sends a room's clients what they need before they can draw: the list of maps and the round's set-up. It keeps the
 * latest of each for clients who connect later.
 */
import { encodeMessage, type Packet, type RoundSetup } from "../../engine/protocol/mod.ts";
import type { LoadedMap } from "../maps/mod.ts";
import type { ClientLink, MemberList } from "./members.ts";
import { mapView } from "./room_content.ts";

export class SetupBroadcaster {
  readonly #members: MemberList;
  #maps: Packet = encodeMessage({ type: "maps", maps: [] });
  #round: Packet = encodeMessage({ type: "round", round: null });
  #edition = "";

  constructor(members: MemberList) {
    this.#members = members;
  }

  /** A cache-busting version of the mods' files. Pages fetch those files again when it changes. */
  get edition(): string {
    return this.#edition;
  }

  /** The new value is random rather than a counter, because a page may stay open across a restart of the server. */
  renewEdition(): void {
    this.#edition = crypto.randomUUID().slice(0, 8);
  }

  sendMaps(maps: readonly LoadedMap[]): void {
    this.#maps = this.#members.broadcast({ type: "maps", maps: maps.map(mapView) });
  }

  /** A null round means that the room is in the lobby. */
  sendRound(round: RoundSetup | null): void {
    this.#round = this.#members.broadcast({ type: "round", round });
    // A page does not show a round until it has received the room view with its seats, so that must be sent again even
    // if it has not changed.
    this.#members.invalidateView();
  }

  /** Sends the latest maps and round to a client that has just connected. */
  sendAllTo(link: ClientLink): void {
    link.send(this.#maps);
    link.send(this.#round);
  }
}
