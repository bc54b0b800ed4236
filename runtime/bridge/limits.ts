/** The limits on one mod's fuel, entities, types, storage and logging. */

/** `docs/sandbox.md` explains each limit. */
export const LIMITS = {
  /** The fuel added to the mod's bucket on each tick. */
  fuelPerTick: 2_000_000,
  /** The most fuel that a mod can save up. */
  fuelBucket: 10_000_000,
  /** For the mod's top level, and again for its set-up and `"startup"` systems together. */
  fuelToLoad: 60_000_000,
  /** How many of one mod's entities, and of its events in a tick, another mod must be able to handle at its own cost. */
  ordinaryEntities: 500,
  ordinaryEvents: 200,
  /** The most that a mod pays of another mod's costs, for each entity or event beyond those, and for one call. */
  sharedFuel: 5_000,
  sharedFuelPerCall: 100_000_000,
  /** An event counts once more for each time that its data has this many characters of JSON. */
  charactersPerEvent: 250,
  /**
   * The fuel that a mod gets back for each component of each row of `each`, and the most in a tick. Checking every write
   * as it is made costs that much, and mods that were written before those checks must not run out because of them.
   */
  eachDiscount: 50,
  eachDiscountPerTick: 1_500_000,
  throwsPerRound: 3,
  entities: 20_000,
  archetypes: 1_024,
  /** `chunks` loops of one query inside one another. The host keeps a copy of the rows for each. */
  nestedChunks: 8,
  systems: 256,
  types: 512,
  /** The host memory that the mod's components, resources and buffered events may use. */
  worldBytes: 64 * 1024 * 1024,
  storageBytes: 256 * 1024,
  storageKeys: 1_000,
  /** The different warnings about likely mistakes that one round logs. */
  warnings: 100,
  logLines: 1_000,
  logLinesPerTick: 10,
  logBytes: 256 * 1024,
  logBytesPerTick: 2 * 1024,
  logLineLength: 4_000,
} as const;

/** Formats a number with thousands separators, as in "20,000". */
export function formatCount(count: number): string {
  // `toLocaleString` would load the locale's data as the server starts.
  return String(count).replace(/\B(?=(\d{3})+$)/g, ",");
}
