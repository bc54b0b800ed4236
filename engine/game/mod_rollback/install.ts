/**
 * The system that undoes a stopped mod's changes at the start of the next tick, so that the round can go on and end
 * without it.
 */
import { coreOf } from "../../ecs/internal.ts";
import { query, read, withAll, write } from "../../ecs/mod.ts";
import type { GameContext } from "../game_context.ts";
import { Fish, Seat, Shield } from "../fish/components.ts";
import { buildCatalogue } from "../items/catalogue.ts";
import { DefinedBy, ItemTimers, Weapon } from "../items/components.ts";
import { addToRotation } from "../items/placement.ts";
import { Round, Rules } from "../round/components.ts";
import { ModChangeTracker } from "./change_tracker.ts";

export function installModRollback(game: GameContext): void {
  const { world } = game;
  const tracker = new ModChangeTracker(coreOf(world));

  // Lives and timers that were set under the mod's rules have no earlier value to restore, so they are reduced to what
  // the rules now allow.
  const clampToRules = world.registerSystem({
    name: "settle the round",
    queries: {
      fish: query(write(Fish), withAll(Seat)),
      shields: query(write(Shield), withAll(Seat)),
      items: query(write(ItemTimers), read(DefinedBy)),
    },
    resources: { rules: read(Rules), round: write(Round) },
    run({ fish, shields, items, rules, round, world }, touchedFields: ReadonlySet<string>): void {
      const touched = (...fields: string[]): boolean => fields.some((name) => touchedFields.has(name));
      if (touched("Rules.countdown", "Round.countdown")) {
        round.countdown = Math.min(round.countdown, Math.max(0, rules.countdown));
      }
      if (touched("Rules.lives", "Fish.lives")) fish.each((each) => each.lives = Math.min(each.lives, rules.lives));
      if (touched("Rules.shieldSeconds", "Shield.seconds")) {
        shields.each((shield) => shield.seconds = Math.min(shield.seconds, rules.shieldSeconds));
      }
      if (touched("Weapon.cooldown")) {
        items.each((timers, { definition }) => {
          timers.rest = Math.min(timers.rest, world.get(definition, Weapon)?.cooldown ?? 0);
        });
      }
    },
  });

  world.addSystem({
    name: "game/recover",
    stage: "first",
    runIf: () => tracker.nextStoppedMod !== undefined,
    exclusive: true,
    run(): void {
      for (let mod = tracker.nextStoppedMod; mod; mod = tracker.nextStoppedMod) {
        const touchedFields = tracker.undo(mod);
        world.runSystem(clampToRules, touchedFields);
        // Weapons that the mod hid before the round began never joined the item rotation.
        if (touchedFields.has("Disabled") || touchedFields.has("ItemKind")) addToRotation(world, buildCatalogue(game));
      }
    },
  });
}
