import type { Cache } from "./cache.ts";

/** File systems take their times from a coarser clock than ours. */
const CLOCK_SLACK_MS = 50;

/** For a build that finds out which files it reads. Its value stands until one of them is touched. */
export async function cacheUntilInputsChange<T>(
  cache: Cache,
  key: string,
  build: () => Promise<{ value: T; inputs: readonly string[] }>,
): Promise<T> {
  const cached = cache.get<{ value: T; stamps: [path: string, stamp: string][] }>(key);
  if (cached?.stamps.every(([path, stamp]) => stampOf(path)?.stamp === stamp)) return cached.value;
  const started = Date.now() - CLOCK_SLACK_MS;
  const { value, inputs } = await build();
  const stamps = inputs.map(stampOf);
  // A file that was saved during the build may have been read before that.
  if (stamps.every((it) => it && it.changed < started)) {
    cache.set(key, { value, stamps: inputs.map((path, index) => [path, stamps[index]!.stamp]) });
  }
  return value;
}

function stampOf(path: string): { stamp: string; changed: number } | undefined {
  try {
    const { size, ino, mtime, ctime } = Deno.statSync(path);
    // Deno gives ctime in whole seconds, so it only backs up an mtime that has been put back.
    return {
      stamp: `${size} ${ino} ${Number(mtime)} ${Number(ctime)}`,
      changed: Math.max(Number(mtime), Number(ctime)),
    };
  } catch {
    return undefined;
  }
}
