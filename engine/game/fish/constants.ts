/** How fast a fish runs, jumps and falls until a mod changes it. */
export const AGILITY = { run: 250, jump: 700, gravity: 1800 } as const;

/** A fish's hand, from its centre. It is high enough that a shot from a standing fish passes over a crouching one. */
export const HAND = { x: 12, y: 0, low: 16 } as const;
