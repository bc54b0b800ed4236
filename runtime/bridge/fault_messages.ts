/** Builds the text for a mod's throws, traps and log lines, with stack frames mapped to the mod's source files. */
import { plainText } from "../../engine/text/mod.ts";
import type { PreparedMod } from "../mods/mod.ts";
import { GuestError, type SandboxTrap } from "../sandbox/mod.ts";
import { formatCount, LIMITS } from "./limits.ts";

const MAX_MESSAGE_LENGTH = 1_000;

/** The error's message, followed by its stack frames in the mod's own source files, innermost first. */
export function describeThrow(mod: PreparedMod, error: unknown): string {
  const message = error instanceof Error ? error.message : String(error);
  const frames = error instanceof GuestError ? mod.locate(error.guestStack) : [];
  // The SDK's own errors are whole sentences, to which the name of their class adds nothing.
  const text = message.replace(/^EcsError: /, "").slice(0, MAX_MESSAGE_LENGTH);
  return plainText([text, ...frames].join("\n  at "));
}

/** Formats a line that the mod logged. Any text after the first `length` characters is the stack of a logged error. */
export function describeLog(mod: PreparedMod, text: string, length: number): string {
  return [text.slice(0, length), ...mod.locate(text.slice(length, length + 8_000))].join("\n  at ");
}

/** Returns a phrase that follows "it", such as "crashed its sandbox". */
export function describeTrap({ limit, message }: SandboxTrap, loading: boolean): string {
  return limit === "fuel" ? describeOutOfFuel(loading) : message;
}

/** Returns a phrase that follows "it", and names the fuel limit that applied. */
export function describeOutOfFuel(loading: boolean): string {
  const allowance = loading
    ? `${formatCount(LIMITS.fuelToLoad)} for loading`
    : `${formatCount(LIMITS.fuelPerTick)} a tick, with up to ${formatCount(LIMITS.fuelBucket)} saved`;
  return `ran out of fuel (the limit is ${allowance})`;
}
