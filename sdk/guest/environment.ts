/**
 * Installs the guest's `console`, and deterministic versions of `Date` and `Math.random`. It runs before the mod's own
 * code.
 * @module
 */
import { enableDroppedWaitCheck } from "../../engine/ecs/api/dropped_waits.ts";
import { callHost } from "./call_host.ts";
import { formatValue } from "./format_value.ts";
import { HostOp, LOG_LEVELS } from "./protocol.ts";
import { clock, modRandom } from "./clock_and_random.ts";

function logger(level: (typeof LOG_LEVELS)[number]): (...values: unknown[]) => void {
  const index = LOG_LEVELS.indexOf(level);
  return (...values) => {
    const text = values.map(formatValue).join(" ").slice(0, 100_000);
    const stack = values.find((value) => value instanceof Error)?.stack;
    callHost(HostOp.Log, index, text.length, stack ? text + String(stack).slice(0, 8_000) : text);
  };
}

const now = (): number => Math.floor(clock.time.elapsed * 1000);

enableDroppedWaitCheck();
Math.random = (): number => modRandom().next();
Date.now = now;
Object.assign(globalThis, {
  console: { log: logger("info"), ...Object.fromEntries(LOG_LEVELS.map((level) => [level, logger(level)])) },
  Date: new Proxy(Date, {
    construct: (date, given, target) => Reflect.construct(date, given.length > 0 ? given : [now()], target),
    apply: (date) => new date(now()).toString(),
  }),
});
