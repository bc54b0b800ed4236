/** A fish's default speeds and the position of its hand, shared by the simulation and the client. */

/** How fast a fish runs, jumps and falls until a mod changes it. */
export const AGILITY = { run: 250, jump: 700, gravity: 1800 } as const;

/**
 * The hand's offset from a fish's centre. `low` replaces `y` in a crouch or slide. The hand is high enough that a shot
 * from a standing fish passes over a crouching one.
 */
export const HAND = { x: 12, y: 0, low: 16 } as const;
