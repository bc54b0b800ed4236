/**
 * Sends a row's cells from the host to the guest as JSON. Inside a `chunks` loop, a row may briefly hold numbers that
 * plain JSON would lose: -0, the infinities and NaN.
 */
import type { FieldCell } from "../../engine/ecs/internal.ts";

export function stringifyCells(cells: readonly FieldCell[]): string {
  return `[${cells.map(stringifyCell)}]`;
}

function stringifyCell(cell: FieldCell): string {
  if (cell === Infinity || cell === -Infinity) return cell > 0 ? "1e999" : "-1e999";
  // NaN becomes null, which no cell holds otherwise.
  return Object.is(cell, -0) ? "-0" : JSON.stringify(cell);
}

/** The reverse of {@link stringifyCells}. Lists inside lists are frozen, as they are in a world's own storage. */
export function parseCells(text: string): FieldCell[] {
  const cells = JSON.parse(text);
  if (!text.includes("null") && !text.includes("]]")) return cells;
  return cells.map((cell: FieldCell | null) => Array.isArray(cell) ? cell.map(Object.freeze) : cell ?? NaN);
}
