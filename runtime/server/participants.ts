/** Works out which of a room's members have a say in a round: whom it waits for, and who may pause or end it. */
import type { MemberList, RoomMember } from "./members.ts";
import type { Roster } from "./roster.ts";
import type { Round } from "./round.ts";

export class Participants {
  readonly #members: MemberList;
  readonly #roster: Roster;

  constructor(members: MemberList, roster: Roster) {
    this.#members = members;
    this.#roster = roster;
  }

  /** Whether every member with a fish in the round has drawn its map or has asked to pause. */
  areReadyFor(round: Round): boolean {
    return this.#seatedIn(round).every((member) => member.readyFor === round.number || member.wantsPause);
  }

  /**
   * Whether any member with a fish in the round wants it to run. If they have all disconnected, the players who are
   * waiting for the next round decide.
   */
  wantToPlay(round: Round): boolean {
    const seated = this.#seatedIn(round);
    const deciding = seated.length > 0 ? seated : this.#members.connected.filter((member) => this.hasPlayers(member));
    return deciding.some((member) => !member.wantsPause);
  }

  /**
   * Whether a member may end the round or remove a bot from it. A member who is only waiting for the next round may
   * not, while those who play in this one are connected.
   */
  mayInterrupt(member: RoomMember, round: Round | null): boolean {
    if (member.host || !round || round.over) return true;
    const seated = this.#seatedIn(round);
    return seated.length === 0 || seated.includes(member);
  }

  /** A member without players is a spectator. */
  hasPlayers({ id }: RoomMember): boolean {
    return this.#roster.ownedBy(id).length > 0;
  }

  #seatedIn({ seats }: Round): RoomMember[] {
    return this.#members.connected.filter(({ id }) =>
      this.#roster.ownedBy(id).some((player) => seats.includes(player))
    );
  }
}
