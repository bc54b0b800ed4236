import * as esbuild from "esbuild";

export type BundleResult = esbuild.BuildResult<{ write: false; metafile: true }>;

/** esbuild is one child process for all callers, so its users are counted across the whole of ours. */
let users = 0;

/** Keeps esbuild running across the several builds of `work`. It is stopped once nobody needs it. */
export async function withBundler<T>(work: () => Promise<T>): Promise<T> {
  users++;
  try {
    return await work();
  } finally {
    if (--users === 0) await esbuild.stop();
  }
}

/**
 * Bundles in memory, printing nothing.
 * @throws {esbuild.BuildFailure}
 */
export function bundle(options: esbuild.BuildOptions): Promise<BundleResult> {
  return withBundler(() =>
    esbuild.build({ logLevel: "silent", bundle: true, ...options, write: false, metafile: true })
  );
}

/** What every build of guest code has in common. The empty tsconfig keeps esbuild from looking for one on the disk. */
export const GUEST_OPTIONS: esbuild.BuildOptions = { platform: "neutral", target: "es2023", tsconfigRaw: {} };
