/**
 * What the game's work costs the mod that causes it, and the system that charges each mod for its entities in every
 * tick. A unit of fuel is about 5 ns. `tests/bench/careless_bench.ts` compares these prices with the real times.
 */
import { type AnyType, type Author, coreOf, type Table } from "../ecs/internal.ts";
import { ChildOf } from "../ecs/mod.ts";
import { Explosive, Hazard, Lifetime, Projectile } from "./combat/components.ts";
import { countByAuthor } from "./fair_share.ts";
import { Shield, Steered } from "./fish/components.ts";
import type { GameContext } from "./game_context.ts";
import { HeldBy, Item, Launcher } from "./items/components.ts";
import { Animation, Emitter, Sprite } from "./presentation/components.ts";
import { BotGoal } from "./round/components.ts";
import { OnScreen } from "./widgets/components.ts";

/** The fuel for one piece of work. */
export const GAME_FUEL = {
  /** Handling `End`, and despawning the entity. */
  end: 200,
  explosion: 4000,
  /** Testing whether one collider near a fish can hurt it. */
  hazardTest: 50,
  /** Offering a `Hit` to its observers. */
  strike: 5000,
  kill: 6000,
  /** A triggered `Sound`, `Particles` or `Shake`. */
  effect: 200,
  itemSetup: 6000,
  /** Comparing the id of an unknown item with one known id, to suggest a correction. */
  itemSuggestion: 100,
  /** Recording a change, so that it can be undone if the mod is stopped. */
  rollbackEntry: 100,
  /** A `BotGoal` that the bots take into account when they plan. */
  plannedGoal: 2000,
  /** A sprite that fits in the frame, in each tick. */
  drawnSprite: 40,
  /** A widget that fits in the frame, in each tick. */
  shownWidget: 300,
  /** Sorting one `OnScreen` entity among the others. */
  panel: 100,
} as const;

/** The fuel that a component costs in each tick, for the game's systems that loop over it. */
const COMPONENT_FUEL: readonly (readonly [AnyType, number])[] = [
  [Lifetime, 3],
  [Shield, 4],
  [Launcher, 1],
  [Sprite, 2],
  [Animation, 35],
  [Emitter, 10],
  [ChildOf, 20],
  [Hazard, 3],
  [Explosive, 3],
  [Projectile, 20],
  [Steered, 40],
  [Item, 30],
  [HeldBy, 80],
  [BotGoal, 20],
  [OnScreen, GAME_FUEL.panel],
];
/** Each loop also has a cost for each table, which is about that of this many rows. */
const ROWS_PER_TABLE = 20;

/** The charges are made in the tick, and not as a frame is built, so that they do not depend on who is watching. */
export function installEntityCosts({ world }: GameContext): void {
  const core = coreOf(world);
  const prices = new Map(COMPONENT_FUEL.map(([{ schema }, fuel]) => [schema, fuel]));
  const rowPrices = new WeakMap<Table["infos"], number>();

  function rowPriceOf(table: Table): number {
    let price = rowPrices.get(table.infos);
    if (price === undefined) {
      price = table.isHidden ? 0 : table.infos.reduce((sum, { schema }) => sum + (prices.get(schema) ?? 0), 0);
      rowPrices.set(table.infos, price);
    }
    return price;
  }

  world.addSystem({
    name: "game/entity-costs",
    stage: "last",
    runIf: () => core.authors.length > 1,
    run(): void {
      const costs = new Map<Author, number>();
      for (const table of core.storage.tables) {
        const { count, entities } = table;
        const price = count > 0 ? rowPriceOf(table) : 0;
        if (price === 0) continue;
        countByAuthor(core, entities, 1, costs, price * ROWS_PER_TABLE);
        countByAuthor(core, entities, count, costs, price);
      }
      for (const author of core.authors) author.supervisor?.charge(costs.get(author) ?? 0);
    },
  });
}
