/**
 * Builds the rows of the inspector's entity tree. Entities are grouped by the mod that spawned them and then by parent,
 * and a search gives a flat list.
 */
import type { Entity } from "../../engine/ecs/mod.ts";
import type { TreeRow, TreeView } from "../../engine/protocol/inspector.ts";
import type { InspectedWorld } from "./inspected_world.ts";

const GAME = "/game";
const MOD = "/mod/";
const ROUTINES = "/routines";
const TITLES: Readonly<Record<string, string>> = { [GAME]: "Game", [ROUTINES]: "Observers, callbacks and coroutines" };
const MAX_TYPES_PER_ROW = 6;

/** A row without its text, which is computed only for the few rows that are on screen. */
type Line = { readonly group: string; readonly size: number } | { readonly entity: Entity; readonly depth: number };

/** Each open inspector has its own, since it remembers which rows are expanded. */
export class EntityTreeModel {
  /**
   * By key, the rows that were expanded or collapsed. Only the groups of the game and the featured mods start expanded.
   */
  readonly #openRows = new Map<string, boolean>();

  setOpen(key: string, open: boolean): void {
    // Nothing else removes the keys of despawned entities.
    if (this.#openRows.size > 50_000) this.#openRows.clear();
    this.#openRows.set(key, open);
  }

  /** Expands an entity's group and ancestors. Returns its row, or -1 if it is not alive or the search excludes it. */
  reveal(inspected: InspectedWorld, entity: Entity, search: string): number {
    if (!inspected.world.isAlive(entity)) return -1;
    const ancestors = inspected.ancestorsOf(entity);
    for (const key of [groupOf(inspected, ancestors.at(-1) ?? entity), ...ancestors]) this.setOpen(String(key), true);
    return this.#lines(inspected, search).lines.findIndex((line) => "entity" in line && line.entity === entity);
  }

  view(
    inspected: InspectedWorld,
    { search, first, count }: { search: string; first: number; count: number },
  ): TreeView {
    const { lines, entities } = this.#lines(inspected, search);
    const start = Math.max(0, Math.min(first, lines.length - count));
    const rows = lines.slice(start, start + count).map((line) => this.#row(inspected, line, search.trim() !== ""));
    return { first: start, total: lines.length, entities, rows };
  }

  #isOpen({ featured }: InspectedWorld, key: string): boolean {
    return this.#openRows.get(key) ?? (key === GAME || featured.some((id) => key === MOD + id));
  }

  #lines(inspected: InspectedWorld, search: string): { lines: Line[]; entities: number } {
    const { entities: { ids, tables }, resourceHolder } = inspected.core;
    const all: Entity[] = [];
    // Listed by slot, because the order of a table's rows changes when another entity is removed.
    for (let slot = 1; slot < tables.length; slot++) {
      if (tables[slot] && ids[slot] !== resourceHolder) all.push(ids[slot] as Entity);
    }
    const words = search.toLowerCase().split(/\s+/).filter(Boolean);
    const lines = words.length > 0
      ? all.filter(searchFilter(inspected, words)).map((entity) => ({ entity, depth: 0 }))
      : this.#visibleLines(inspected, all.filter((entity) => !inspected.parentOf(entity)));
    return { lines, entities: all.length };
  }

  #visibleLines(inspected: InspectedWorld, roots: readonly Entity[]): Line[] {
    const groups = Map.groupBy(roots, (entity) => groupOf(inspected, entity));
    const mods = [...groups.keys()].filter((group) => !Object.hasOwn(TITLES, group)).sort();
    const lines: Line[] = [];
    for (const group of new Set([GAME, ...inspected.featured.map((id) => MOD + id), ...mods, ROUTINES])) {
      const members = groups.get(group);
      if (members) lines.push({ group, size: members.length });
      if (!members || !this.#isOpen(inspected, group)) continue;
      // An explicit stack, since a hierarchy may be too deep for recursion.
      const waiting = members.map((entity) => ({ entity, depth: 1 })).reverse();
      for (let line = waiting.pop(); line; line = waiting.pop()) {
        lines.push(line);
        const children = inspected.childrenOf(line.entity);
        if (children.length === 0 || !this.#isOpen(inspected, String(line.entity))) continue;
        for (let i = children.length - 1; i >= 0; i--) waiting.push({ entity: children[i], depth: line.depth + 1 });
      }
    }
    return lines;
  }

  #row(inspected: InspectedWorld, line: Line, flat: boolean): TreeRow {
    if ("group" in line) {
      const { group: key, size } = line;
      const label = Object.hasOwn(TITLES, key) ? TITLES[key] : key.slice(MOD.length);
      return {
        key,
        entity: null,
        label,
        detail: size.toLocaleString("en-US"),
        depth: 0,
        open: this.#isOpen(inspected, key),
      };
    }
    const { entity, depth } = line;
    const [key, label] = [String(entity), inspected.labelOf(entity)];
    const types = inspected.typesOf(entity).map(({ schema }) => schema.name).filter((name) => name !== label);
    const open = flat || inspected.childrenOf(entity).length === 0 ? null : this.#isOpen(inspected, key);
    return { key, entity, label, detail: types.slice(0, MAX_TYPES_PER_ROW).join(" "), depth, open };
  }
}

function groupOf({ core }: InspectedWorld, entity: Entity): string {
  const { name } = core.entities.scopeOf(entity)!.author;
  return core.routineEntities.get(entity) ? ROUTINES : name ? MOD + name : GAME;
}

/** Each word must be an entity's id, or be found in its name, its mod or weapon, or the name of a component. */
function searchFilter(inspected: InspectedWorld, words: readonly string[]): (entity: Entity) => boolean {
  const { entities } = inspected.core;
  const typeNames = new Map<unknown, string>();
  return (entity) => {
    const table = entities.tableOf(entity)!;
    if (!typeNames.has(table)) typeNames.set(table, table.infos.map((it) => it.schema.name.toLowerCase()).join(" "));
    let own: string | undefined;
    return words.every((word) =>
      typeNames.get(table)!.includes(word) || Number(word.replace(/^#/, "")) === entity ||
      (own ??= `${inspected.ownNameOf(entity)?.slice(0, 200) ?? ""} ${inspected.world.creditOf(entity)}`.toLowerCase())
        .includes(word)
    );
  };
}
