/** Formats times, numbers and owners for display in the inspector. */
import { TICKS_PER_SECOND } from "../../engine/ecs/api/time.ts";

/** A tick as a time in the round, as in "1:05.25". */
export function formatTime(tick: number): string {
  const hundredths = Math.floor(Math.max(0, tick) * 100 / TICKS_PER_SECOND);
  return `${Math.floor(hundredths / 6000)}:${(hundredths % 6000 / 100).toFixed(2).padStart(5, "0")}`;
}

/** An amount to three significant digits, as in "12.5K". */
export function formatAmount(amount: number): string {
  return amount.toLocaleString("en-US", { notation: "compact", maximumSignificantDigits: 3 });
}

/** A field's number, rounded for display. The editor shows every digit once it is focused. */
export function formatNumber(value: number): string {
  return Number.isInteger(value) ? String(value) : String(Number(value.toFixed(3)) || Number(value.toPrecision(2)));
}

/** The mod that a type or a routine belongs to, or "game" for a built-in one. */
export function formatOwner(mod: string): string {
  return mod || "game";
}
