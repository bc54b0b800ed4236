import { encodeMessage, type Packet, type RoundSetup } from "../../engine/protocol/mod.ts";
import type { LoadedMap } from "../maps/mod.ts";
import { mapView } from "./content.ts";
import type { Guests, Link } from "./guests.ts";

/** What a page must be told before it can draw. It goes to everyone in a room, and is kept for newcomers. */
export class Briefing {
  readonly #guests: Guests;
  #maps: Packet = encodeMessage({ type: "maps", maps: [] });
  #round: Packet = encodeMessage({ type: "round", round: null });
  #edition = "";

  constructor(guests: Guests) {
    this.#guests = guests;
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
    this.#maps = this.#guests.broadcast({ type: "maps", maps: maps.map(mapView) });
  }

  /** Null is the lobby. */
  sendRound(round: RoundSetup | null): void {
    this.#round = this.#guests.broadcast({ type: "round", round });
    // Pages hold a round back until they are told its seats, even if those are as they were.
    this.#guests.forgetView();
  }

  /** Tells a newcomer all that the others have been told. */
  greet(link: Link): void {
    link.send(this.#maps);
    link.send(this.#round);
  }
}
