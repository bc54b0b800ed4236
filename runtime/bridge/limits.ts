/** What one mod may use. `docs/sandbox.md` explains each. */
export const LIMITS = {
  /** Fuel that flows into the bucket on each tick. */
  fuelPerTick: 2_000_000,
  fuelBucket: 10_000_000,
  /** For the mod's top level, and again for its set-up and `"startup"` systems together. */
  fuelToLoad: 60_000_000,
  /** The most that a mod pays for another's reactions to one of its commands. The other pays the rest. */
  fuelForReactions: 5_000,
  throwsPerRound: 3,
  entities: 20_000,
  archetypes: 1_024,
  systems: 256,
  types: 512,
  /** Its components, resources and buffered events, in the host's memory. */
  worldBytes: 64 * 1024 * 1024,
  storageBytes: 256 * 1024,
  storageKeys: 1_000,
  logLines: 1_000,
  logLinesPerTick: 10,
  logBytes: 256 * 1024,
  logBytesPerTick: 2 * 1024,
  logLineLength: 4_000,
} as const;

/** A number as the messages write it. */
export function formatCount(count: number): string {
  // `toLocaleString` would load the locale's data as the server starts.
  return String(count).replace(/\B(?=(\d{3})+$)/g, ",");
}
