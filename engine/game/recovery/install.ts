import { coreOf } from "../../ecs/internal.ts";
import { query, read, withAll, write } from "../../ecs/mod.ts";
import type { Arena } from "../arena.ts";
import { Fish, Seat, Shield } from "../fish/components.ts";
import { openCatalogue } from "../items/catalogue.ts";
import { Furnished, Handling, Weapon } from "../items/components.ts";
import { joinDeal } from "../items/deal.ts";
import { Round, Rules } from "../round/components.ts";
import { Witness } from "./witness.ts";

/** Takes back a stopped mod's changes at the start of the next tick, so that the round can go on and end without it. */
export function installRecovery(arena: Arena): void {
  const { world } = arena;
  const witness = new Witness(coreOf(world));

  // What was counted out under the mod's rules cannot be put back, so it is cut down to what the rules now allow.
  const settle = world.registerSystem({
    name: "settle the round",
    queries: {
      fish: query(write(Fish), withAll(Seat)),
      shields: query(write(Shield), withAll(Seat)),
      items: query(write(Handling), read(Furnished)),
    },
    resources: { rules: read(Rules), round: write(Round) },
    run({ fish, shields, items, rules, round, world }, traces: ReadonlySet<string>): void {
      const touched = (...fields: string[]): boolean => fields.some((name) => traces.has(name));
      if (touched("Rules.countdown", "Round.countdown")) {
        round.countdown = Math.min(round.countdown, Math.max(0, rules.countdown));
      }
      if (touched("Rules.lives", "Fish.lives")) fish.each((each) => each.lives = Math.min(each.lives, rules.lives));
      if (touched("Rules.shieldSeconds", "Shield.seconds")) {
        shields.each((shield) => shield.seconds = Math.min(shield.seconds, rules.shieldSeconds));
      }
      if (touched("Weapon.cooldown")) {
        items.each((handling, { definition }) => {
          handling.rest = Math.min(handling.rest, world.get(definition, Weapon)?.cooldown ?? 0);
        });
      }
    },
  });

  world.addSystem({
    name: "game/recover",
    stage: "first",
    runIf: () => witness.culprit !== undefined,
    exclusive: true,
    run(): void {
      for (let mod = witness.culprit; mod; mod = witness.culprit) {
        const traces = witness.undo(mod);
        world.runSystem(settle, traces);
        // Weapons that it hid before the round began were never dealt.
        if (traces.has("Disabled") || traces.has("ItemKind")) joinDeal(world, openCatalogue(arena));
      }
    },
  });
}
