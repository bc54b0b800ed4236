/** Estimates how much of the host's memory a mod uses through the world. */
import type { Author, Core } from "../../engine/ecs/internal.ts";
import type { Entity } from "../../engine/ecs/mod.ts";

/**
 * Counts the tables that the mod caused to be created, and the strings and lists in its entities, its types and its
 * buffered events.
 */
export function worldBytesOf({ storage, entities, types }: Core, author: Author): number {
  const countedLists = new Set<unknown>();
  const sizeOf = (cell: unknown): number => {
    if (typeof cell === "string") return 2 * cell.length;
    // Clones share their lists, so each is counted once.
    if (!Array.isArray(cell) || countedLists.has(cell)) return 0;
    countedLists.add(cell);
    return cell.reduce((sum, item) => sum + 8 + sizeOf(item), 16);
  };
  let bytes = 0;
  for (const table of storage.tables) {
    for (const { info, arrays } of table.columns) {
      for (const array of arrays) {
        if (table.author === author) bytes += Array.isArray(array) ? 8 * array.length : array.byteLength;
        if (!Array.isArray(array)) continue;
        array.forEach((cell, row) => {
          const owner = info.author.supervisor ? info.author : entities.scopeOf(table.entities[row] as Entity)!.author;
          if (owner === author) bytes += sizeOf(cell);
        });
      }
    }
  }
  for (const { logs } of types.all.filter((info) => info.author === author)) {
    for (const log of logs) for (const { cells } of log?.entries ?? []) bytes += sizeOf(cells);
  }
  return bytes;
}
