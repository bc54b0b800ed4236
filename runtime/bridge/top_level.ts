/** Runs a mod's top-level code, and caches the heap snapshot and log lines that it produces. */
import { HostOp, LOG_LEVELS } from "../../sdk/guest/protocol.ts";
import { cacheFor, digest } from "../cache/mod.ts";
import type { PreparedMod } from "../mods/mod.ts";
import { HostCallError, type HostCallHandler, MAX_TEXT_LENGTH, Sandbox, type SandboxSnapshot } from "../sandbox/mod.ts";
import { LIMITS } from "./limits.ts";
import type { LogLevel } from "./log_limiter.ts";

/** A larger result would take longer to read from the cache than most take to compute. */
const MAX_CACHED_BYTES = 4 * 1024 * 1024;
const FUEL_PER_LINE = 1_000;

const cache = cacheFor(
  "runtime/sandbox",
  "runtime/bridge",
);

/** The result of a mod's top-level code. It is the same on every run, since a sandbox has no clock or entropy. */
export interface TopLevelResult {
  readonly heap: SandboxSnapshot;
  /**
   * Whether the code drew a random number, and so must run again for each seed. If so, `heap` is from before the code
   * ran, and `logs` is empty.
   */
  readonly needsSeed: boolean;
  /**
   * Any text after the first `length` characters is a raw stack trace. It is mapped to source lines later, because the
   * cache key does not cover the source map.
   */
  readonly logs: readonly (readonly [level: LogLevel, text: string, length: number])[];
}

/**
 * Runs a mod's top-level code in a temporary sandbox, unless the cache has the result. Parsing takes most of a mod's
 * load time, and about doubles the memory that its sandbox touches.
 * @throws {GuestError | SandboxTrap}
 */
export async function loadTopLevel(mod: PreparedMod): Promise<TopLevelResult> {
  const key = digest([mod.manifest.id, mod.code]);
  const cached = cache().get<TopLevelResult>(key);
  if (cached) return cached;
  const result = await runInNewSandbox(mod);
  const bytes = result.logs.reduce((sum, [, text]) => sum + text.length, result.heap.pages.contents.length);
  if (bytes <= MAX_CACHED_BYTES) cache().set(key, result);
  return result;
}

/** @throws {GuestError | SandboxTrap} */
export function runTopLevel(mod: PreparedMod, sandbox: Sandbox): void {
  sandbox.fuel = LIMITS.fuelToLoad;
  sandbox.evaluate(mod.code, "mod.js");
}

/** The answer to `HostOp.Seed`. */
export function seedText(mod: PreparedMod, seed: number): string {
  return JSON.stringify([seed, mod.manifest.id]);
}

async function runInNewSandbox(mod: PreparedMod): Promise<TopLevelResult> {
  let needsSeed = false;
  const logs: TopLevelResult["logs"][number][] = [];
  const host: HostCallHandler = (op, a, b, text) => {
    if (op === HostOp.Seed) {
      needsSeed = true;
      return seedText(mod, 0);
    }
    if (op !== HostOp.Log) throw new HostCallError("access|Cannot reach the world: the round has not started");
    sandbox.fuel -= FUEL_PER_LINE;
    // One line past the limit is kept, so that the round reports that there were too many.
    if (logs.length <= LIMITS.logLines) {
      logs.push([LOG_LEVELS[a] ?? "info", text ?? "", b > 0 ? Math.min(b, MAX_TEXT_LENGTH) : 0]);
    }
  };
  const sandbox = await Sandbox.create({ host });
  const blank = sandbox.snapshot();
  runTopLevel(mod, sandbox);
  if (needsSeed) return { heap: blank, needsSeed, logs: [] };
  sandbox.wipeGarbage();
  return { heap: sandbox.snapshot(), needsSeed, logs };
}
