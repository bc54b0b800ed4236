/** Deterministic pseudo-random numbers from a hash, so that procedural art is the same each time that it is painted. */

/** A number from 0 up to 1 that looks random, but is always the same for the same three integers. */
export function hashRandom(a: number, b = 0, c = 0): number {
  let hash = Math.imul(a, 0x2c1b3c6d) ^ Math.imul(b + 71, 0x297a2d39) ^ Math.imul(c + 193, 0x1b56c4e9);
  hash = Math.imul(hash ^ (hash >>> 15), 0x7feb352d);
  hash = Math.imul(hash ^ (hash >>> 13), 0x5bd1e995);
  return ((hash ^ (hash >>> 16)) >>> 0) / 2 ** 32;
}

/** Returns the next number of a pseudo-random sequence, scaled to lie between `low` and `high`. */
export type RandomRange = (low: number, high: number) => number;

/** Creates the pseudo-random sequence for a seed of one or two integers. */
export function seededRandom(a: number, b = 0): RandomRange {
  let count = 0;
  return (low, high) => low + hashRandom(a, b, count++) * (high - low);
}
