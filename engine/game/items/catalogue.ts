/** The catalogue of the item kinds and fixtures that mods have defined, with look-ups by id and by name. */
import { defineResource, type Entity, field, read, type WorldView } from "../../ecs/mod.ts";
import type { ItemView } from "../../protocol/frame.ts";
import { didYouMean, quote } from "../../text/mod.ts";
import type { GameContext } from "../game_context.ts";
import { MAX_ASSET_ID_LENGTH } from "../limits.ts";
import { FixtureKind, ItemKind } from "./components.ts";

/** A kind of item or fixture that a mod has defined. */
export interface CatalogueEntry {
  readonly id: string;
  readonly mod: string;
  readonly name: string;
  readonly aliases: readonly string[];
  readonly definition: Entity;
  readonly isFixture: boolean;
}

const MAX_KINDS_PER_MOD = 64;
const MAX_ALIASES = 16;
const MAX_NAME = 64;

const Catalogue = defineResource({
  id: "01MA8GGWT4TWD9HWBYV30D55B1",
  name: "Catalogue",
  fields: { ids: field.list(field.string()), definitions: field.list(field.entity()) },
});

/** Stores the item kinds that are now defined in the `Catalogue`, and returns them and the fixtures, sorted by id. */
export function buildCatalogue({ world, warn }: GameContext): CatalogueEntry[] {
  const entries = new Map<string, CatalogueEntry>();
  const counts = new Map<string, number>();
  for (const [kind, definition] of [...world.query(read(ItemKind)), ...world.query(read(FixtureKind))]) {
    const [mod] = world.creditOf(definition).split("/");
    const name = kind.name.slice(0, MAX_NAME);
    const id = mod ? `${mod}/${name}` : name;
    const count = counts.get(mod) ?? 0;
    counts.set(mod, count + 1);
    if (count >= MAX_KINDS_PER_MOD) {
      warn(`Mod ${quote(mod)} has more than ${MAX_KINDS_PER_MOD} weapons and fixtures, so the rest are left out.`);
    } else if (!entries.has(id)) {
      const aliases = kind.aliases.slice(0, MAX_ALIASES).map((alias) => alias.slice(0, MAX_NAME));
      entries.set(id, { id, mod, name, aliases, definition, isFixture: "place" in kind });
    }
  }
  const sorted = [...entries.values()].sort((a, b) => a.id < b.id ? -1 : 1);
  const items = sorted.filter(({ isFixture }) => !isFixture);
  world.insertResource(Catalogue({ ids: items.map(({ id }) => id), definitions: items.map((it) => it.definition) }));
  return sorted;
}

/** The entity that defines a kind of item. It is undefined if the id is unknown, or the kind's mod has stopped. */
export function definitionOf(world: WorldView, id: string): Entity | undefined {
  const catalogue = world.resource(Catalogue);
  const definition = catalogue?.definitions[catalogue.ids.indexOf(id)];
  return definition !== undefined && world.has(definition, ItemKind) ? definition : undefined;
}

/** The id of the item kind that an entity defines. */
export function idOf(world: WorldView, definition: Entity): string | undefined {
  const catalogue = world.resource(Catalogue);
  return catalogue?.ids[catalogue.definitions.indexOf(definition)];
}

/** How many kinds of item there are. */
export function itemCount(world: WorldView): number {
  return world.resource(Catalogue)?.ids.length ?? 0;
}

/** The end of a message about an unknown item id, with a suggestion if a similar id exists. */
export function noSuchItem(world: WorldView, id: string): string {
  const known = (world.resource(Catalogue)?.ids ?? []).filter((each) => each !== id);
  const meant = known.filter((each) => each.split("/").includes(id));
  const hint = meant.length > 0 ? ` Did you mean ${quote(meant[0])}?` : didYouMean(id, known);
  return `no running mod has the item ${quote(id)}.${hint}`;
}

/** The kinds of item, as clients show them. */
export function itemViews(world: WorldView): ItemView[] {
  const { ids, definitions } = world.resource(Catalogue)!;
  return ids.flatMap((id, index) => {
    const kind = world.get(definitions[index] ?? null, ItemKind);
    return kind
      ? { id, title: kind.title.slice(0, MAX_NAME) || id, icon: kind.icon.slice(0, MAX_ASSET_ID_LENGTH) }
      : [];
  });
}

/**
 * Returns a look-up for the item names in maps. It tries ids, then names, then aliases, and ignores case and
 * separators.
 */
export function createNameLookup(entries: readonly CatalogueEntry[]): (name: string) => CatalogueEntry | undefined {
  const normalize = (name: string): string => name.toLowerCase().replace(/[-_ ]/g, "");
  const byName = new Map<string, CatalogueEntry>();
  for (
    const namesOf of [
      (it: CatalogueEntry) => [it.id],
      (it: CatalogueEntry) => [it.name],
      (it: CatalogueEntry) => it.aliases,
    ]
  ) {
    for (const entry of entries) {
      for (const name of namesOf(entry).map(normalize)) if (!byName.has(name)) byName.set(name, entry);
    }
  }
  return (name) => byName.get(normalize(name));
}
