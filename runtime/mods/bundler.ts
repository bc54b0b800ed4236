/**
 * Runs esbuild for the whole process: it starts on demand, builds one bundle at a time with a timeout, and stops when
 * idle.
 */
import { resolve } from "node:path";
import type * as esbuild from "esbuild";
import { sourceFileOf } from "../files/mod.ts";

export type BundleResult = esbuild.BuildResult<{ write: false; metafile: true }>;

/** A normal build takes a fraction of a second, but some short sources make esbuild's parser hang. */
const MAX_BUILD_SECONDS = 20;

/** What every build of guest code has in common. The empty tsconfig keeps esbuild from looking for one on the disk. */
export const GUEST_OPTIONS = { platform: "neutral", target: "es2023", tsconfigRaw: {} } as const;

/** esbuild crashed or hung. It is started afresh for the next build. */
export class BundlerFailure extends Error {
  override readonly name = "BundlerFailure";
}

// One esbuild child process serves this whole process, so this state is global and not per match.
let esbuildModule: typeof esbuild | undefined;
let users = 0;
let queue: Promise<unknown> = Promise.resolve();

/** Keeps esbuild running across the several builds of `work`. It is stopped once nobody needs it. */
export async function withBundler<T>(work: () => Promise<T>): Promise<T> {
  users++;
  try {
    return await work();
  } finally {
    if (--users === 0) await esbuildModule?.stop();
  }
}

/**
 * Bundles in memory, printing nothing. Builds run one at a time, so one that crashes esbuild does not fail the others.
 * @throws {esbuild.BuildFailure | BundlerFailure}
 */
export function bundle(options: esbuild.BuildOptions): Promise<BundleResult> {
  return withBundler(() => {
    const result = queue.then(() => buildWithTimeout(options));
    queue = result.catch(() => {});
    return result;
  });
}

/** Imports esbuild on first use. It is never loaded if every build is already cached. */
export async function loadEsbuild(): Promise<typeof esbuild> {
  return esbuildModule ??= await import("esbuild");
}

/** The files on disk that a build read. A package changes as a whole, so only its `package.json` is listed. */
export function inputsOf({ inputs }: esbuild.Metafile, workingFolder: string): string[] {
  const paths = Object.keys(inputs).filter((path) => !/^(<|\(disabled\):|data:)/.test(path))
    .map((path) => path.replace(/^(.*\bnode_modules\/(@[^/]+\/)?[^/]+\/).*/, "$1package.json"));
  return Array.from(new Set(paths), (path) => sourceFileOf(resolve(workingFolder, path)));
}

export function isBuildFailure(error: unknown): error is esbuild.BuildFailure {
  return error instanceof Error && "errors" in error;
}

async function buildWithTimeout(options: esbuild.BuildOptions): Promise<BundleResult> {
  const build = (await loadEsbuild()).build({
    logLevel: "silent",
    bundle: true,
    ...options,
    write: false,
    metafile: true,
  });
  const deadline = Promise.withResolvers<never>();
  const timer = setTimeout(
    () => deadline.reject(new Error(`it took more than ${MAX_BUILD_SECONDS} seconds`)),
    MAX_BUILD_SECONDS * 1000,
  );
  try {
    return await Promise.race([build, deadline.promise]);
  } catch (cause) {
    if (isBuildFailure(cause)) throw cause;
    await esbuildModule?.stop();
    throw new BundlerFailure(`esbuild did not finish (${(cause as Error).message}).`, { cause });
  } finally {
    clearTimeout(timer);
  }
}
