import { Buffer } from "node:buffer";
import { cacheFolder } from "../files/mod.ts";
import { BuildCache, digest } from "../mods/build_cache.ts";
import type { SandboxSnapshot } from "../sandbox/mod.ts";
import { LIMITS } from "./limits.ts";
import type { LogLevel } from "./log_gate.ts";

/** A larger heap is slower to read than most are to make. */
const MAX_BYTES = 4 * 1024 * 1024;

/** What a mod's top level leaves behind. It is the same on every run, since a sandbox has no clock or entropy. */
export interface Evaluated {
  readonly heap: SandboxSnapshot;
  readonly lines: readonly (readonly [LogLevel, string])[];
}

interface Entry {
  readonly registers: Omit<SandboxSnapshot, "pages">;
  readonly numbers: number[];
  readonly contents: string;
  readonly lines: Evaluated["lines"];
}

let cache: BuildCache | undefined;

/**
 * Spares QuickJS from parsing code that it has parsed before, which is most of the time that loading a mod takes.
 * `blank` is the heap before the code has run, and stands for the build of QuickJS. `evaluate` gives nothing if its
 * result must not be kept.
 */
export function evaluateCached(
  code: string,
  blank: SandboxSnapshot,
  evaluate: () => Evaluated | undefined,
): Evaluated | undefined {
  // Each loaded mod holds its own copy, so none is kept in memory here.
  cache ??= new BuildCache(cacheFolder("builds"), 0);
  const key = digest(["heap", `${LIMITS.fuelToLoad}`, blank.pages.contents, code]);
  const known = cache.get<Entry>(key);
  if (known) {
    const pages = { numbers: Uint32Array.from(known.numbers), contents: Buffer.from(known.contents, "base64") };
    return { heap: { ...known.registers, pages }, lines: known.lines };
  }
  const evaluated = evaluate();
  if (evaluated && evaluated.heap.pages.contents.length <= MAX_BYTES) {
    const { heap: { pages, ...registers }, lines } = evaluated;
    const contents = Buffer.from(pages.contents).toString("base64");
    cache.set(key, { registers, numbers: [...pages.numbers], contents, lines } satisfies Entry);
  }
  return evaluated;
}
