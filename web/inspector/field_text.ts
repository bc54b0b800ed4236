import * as v from "valibot";
import type { FieldView } from "../../engine/protocol/inspector.ts";
import { type FieldValue, FieldValueSchema } from "../../engine/protocol/inspector_requests.ts";
import { formatNumber } from "./format.ts";

/** Whether a field holds a number. */
export function isNumeric({ kind }: Pick<FieldView, "kind">): boolean {
  return /^[fiu]\d+$/.test(kind);
}

/** A value as it is typed. Unless it is to be `exact`, a number is rounded. */
export function formatField({ kind, value }: Pick<FieldView, "kind" | "value">, exact: boolean): string {
  if (typeof value === "number") return kind === "entity" ? `#${value}` : exact ? String(value) : formatNumber(value);
  return Array.isArray(value) ? formatList(value) : String(value ?? "");
}

function formatList(value: unknown): string {
  return Array.isArray(value) ? `[${value.map(formatList).join(", ")}]` : JSON.stringify(value);
}

/** Reads what was typed into a field, or says what it should have been. Its range is for the world to judge. */
export function parseField(
  { kind }: Pick<FieldView, "kind">,
  text: string,
): { value: FieldValue } | { wanted: string } {
  const typed = text.trim();
  if (isNumeric({ kind })) {
    // A decimal comma is what many keypads give.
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
    // It is refused below, whatever is wrong with it.
  }
  return { wanted: 'a list such as [1, 2] or ["a", "b"]' };
}
