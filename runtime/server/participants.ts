import type { MemberList, RoomMember } from "./members.ts";
import type { Roster } from "./roster.ts";
import type { Round } from "./round.ts";

/** Which of a room's guests a round answers to. */
export class Participants {
  readonly #members: MemberList;
  readonly #roster: Roster;

  constructor(members: MemberList, roster: Roster) {
    this.#members = members;
    this.#roster = roster;
  }

  /** Whether every screen with a fish in the round has drawn its map, or is not looking. */
  areReadyFor(round: Round): boolean {
    return this.#seatedIn(round).every((member) => member.readyFor === round.number || member.wantsPause);
  }

  /** Whether someone with a fish wants the round to run. If they have all gone, those who wait for the next decide. */
  wantToPlay(round: Round): boolean {
    const seated = this.#seatedIn(round);
    const deciding = seated.length > 0 ? seated : this.#members.connected.filter((member) => this.hasPlayers(member));
    return deciding.some((member) => !member.wantsPause);
  }

  /** Someone who waits for the next round may not end this one for those who are in it, or take a bot out of it. */
  mayInterrupt(member: RoomMember, round: Round | null): boolean {
    if (member.host || !round || round.over) return true;
    const seated = this.#seatedIn(round);
    return seated.length === 0 || seated.includes(member);
  }

  /** A guest without players only watches. */
  hasPlayers({ id }: RoomMember): boolean {
    return this.#roster.ownedBy(id).length > 0;
  }

  #seatedIn({ seats }: Round): RoomMember[] {
    return this.#members.connected.filter(({ id }) =>
      this.#roster.ownedBy(id).some((player) => seats.includes(player))
    );
  }
}
