/** Caches the result of a build until one of the files that the build read changes. */
import type { Cache } from "./cache.ts";

/** File timestamps come from a coarser clock than `Date.now`, and may lag it by this much. */
const CLOCK_SLACK_MS = 50;

/**
 * For a build whose input files are known only after it has run. A change is detected from a file's size, inode and
 * timestamps. `now` is the clock that those timestamps are compared with, in milliseconds.
 */
export async function cacheUntilInputsChange<T>(
  cache: Cache,
  key: string,
  build: () => Promise<{ value: T; inputs: readonly string[] }>,
  now: () => number = Date.now,
): Promise<T> {
  const cached = cache.get<{ value: T; stamps: [path: string, stamp: string][] }>(key);
  if (cached?.stamps.every(([path, stamp]) => stampOf(path)?.stamp === stamp)) return cached.value;
  const started = now() - CLOCK_SLACK_MS;
  const { value, inputs } = await build();
  const stamps = inputs.map(stampOf);
  // Do not cache if a file was saved during the build, which may have read its old contents.
  if (stamps.every((it) => it && it.changed < started)) {
    cache.set(key, { value, stamps: inputs.map((path, index) => [path, stamps[index]!.stamp]) });
  }
  return value;
}

function stampOf(path: string): { stamp: string; changed: number } | undefined {
  try {
    const { size, ino, mtime, ctime } = Deno.statSync(path);
    // Deno gives ctime in whole seconds, so it serves only to catch a change whose mtime was set back.
    return {
      stamp: `${size} ${ino} ${Number(mtime)} ${Number(ctime)}`,
      changed: Math.max(Number(mtime), Number(ctime)),
    };
  } catch {
    return undefined;
  }
}
