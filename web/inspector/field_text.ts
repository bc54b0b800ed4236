/** Converts a field's value to and from the text in the inspector's text boxes. */
import * as v from "valibot";
import type { FieldView } from "../../engine/protocol/inspector.ts";
import { type FieldValue, FieldValueSchema } from "../../engine/protocol/inspector_requests.ts";
import { formatNumber } from "./format.ts";

/** Whether a field holds a number. */
export function isNumeric({ kind }: Pick<FieldView, "kind">): boolean {
  return /^[fiu]\d+$/.test(kind);
}

/** Formats a value as it would be typed. Numbers are rounded unless `exact` is set. */
export function formatField({ kind, value }: Pick<FieldView, "kind" | "value">, exact: boolean): string {
  if (typeof value === "number") return kind === "entity" ? `#${value}` : exact ? String(value) : formatNumber(value);
  return Array.isArray(value) ? formatList(value) : String(value ?? "");
}

function formatList(value: unknown): string {
  return Array.isArray(value) ? `[${value.map(formatList).join(", ")}]` : JSON.stringify(value);
}

/** Parses typed text, or describes what was expected. The server checks the value's range. */
export function parseField(
  { kind }: Pick<FieldView, "kind">,
  text: string,
): { value: FieldValue } | { wanted: string } {
  const typed = text.trim();
  if (isNumeric({ kind })) {
    // Many keypads type a comma for the decimal point. "1,000" is ambiguous, so it is rejected.
    const value = typed === "" ? NaN : Number(typed.replace(/^(-?\d*),(\d{1,2}|\d{4,})$/, "$1.$2"));
    return Number.isFinite(value) ? { value } : { wanted: "a number" };
  }
  if (kind === "entity") {
    if (/^(|null|none)$/i.test(typed)) return { value: null };
    return /^#?\d{1,16}$/.test(typed)
      ? { value: Number(typed.replace("#", "")) }
      : { wanted: "an id such as #12, or empty" };
  }
  if (kind !== "list") return { value: text };
  try {
    const value = v.parse(FieldValueSchema, JSON.parse(typed || "[]"));
    if (Array.isArray(value)) return { value };
  } catch {
    // Every kind of invalid list gets the message below.
  }
  return { wanted: 'a list such as [1, 2] or ["a", "b"]' };
}
