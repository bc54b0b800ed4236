import type { Guest, Guests } from "./guests.ts";
import type { Roster } from "./roster.ts";
import type { Round } from "./round.ts";

/** Which of a room's guests a round answers to. */
export class Attendance {
  readonly #guests: Guests;
  readonly #roster: Roster;

  constructor(guests: Guests, roster: Roster) {
    this.#guests = guests;
    this.#roster = roster;
  }

  /** Whether every screen with a fish in the round has drawn its map, or is not looking. */
  readyFor(round: Round): boolean {
    return this.#seatedIn(round).every((guest) => guest.readyFor === round.number || guest.wantsPause);
  }

  /** Whether someone with a fish wants the round to run. If they have all gone, those who wait for the next decide. */
  wantsToPlay(round: Round): boolean {
    const seated = this.#seatedIn(round);
    const deciding = seated.length > 0 ? seated : this.#guests.present.filter((guest) => this.hasPlayers(guest));
    return deciding.some((guest) => !guest.wantsPause);
  }

  /** Someone who waits for the next round may not end this one for those who are in it, or take a bot out of it. */
  mayInterrupt(guest: Guest, round: Round | null): boolean {
    if (guest.host || !round || round.over) return true;
    const seated = this.#seatedIn(round);
    return seated.length === 0 || seated.includes(guest);
  }

  /** A guest without players only watches. */
  hasPlayers({ id }: Guest): boolean {
    return this.#roster.ownedBy(id).length > 0;
  }

  #seatedIn({ seats }: Round): Guest[] {
    return this.#guests.present.filter(({ id }) => this.#roster.ownedBy(id).some((player) => seats.includes(player)));
  }
}
