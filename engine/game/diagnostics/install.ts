/**
 * Warns mods of their likely mistakes: things that are valid, but have no effect in the game. The `…_rules.ts` files
 * list the mistakes, and `docs/mistakes.md` describes them.
 *
 * The checks only read the world. They add no entity, and so no observer either, since that would change its hash.
 *
 * @module
 */
import { coreOf } from "../../ecs/internal.ts";
import { End } from "../combat/components.ts";
import type { GameContext } from "../game_context.ts";
import { EntityChecker } from "./entity_checker.ts";
import { EventChecker } from "./event_checker.ts";
import { FishTransformChecker } from "./fish_transform_checker.ts";
import { PendingWarnings } from "./pending_warnings.ts";
import { RoutineLookup } from "./routine_lookup.ts";
import { SystemChecker } from "./system_checker.ts";
import { WriteChecker } from "./write_checker.ts";

export function installDiagnostics(game: GameContext): void {
  const { world } = game;
  const core = coreOf(world);
  const routines = new RoutineLookup(core);
  const pending = new PendingWarnings(core);
  const entities = new EntityChecker(world, routines, pending);
  const events = new EventChecker(game, routines, pending);
  const writes = new WriteChecker(world, routines, pending);
  const fish = new FishTransformChecker(game);
  const checkers = [entities, writes, fish, new SystemChecker(core, routines), pending];

  const { onChange } = core;
  core.onChange = (entity, info, cells) => {
    onChange?.(entity, info, cells);
    if (!cells || core.authors.length === 1) return;
    entities.noteInsert(entity, info);
    fish.noteInsert(entity, info, cells);
    writes.checkInsert(entity, info, cells);
  };
  core.onEvent = (op, event, target) => {
    if (core.scope.author.supervisor) events.check(op, event, target);
    else if (target !== null && event.schema.id === End.id) entities.noteEnd(target);
  };

  world.addSystem({
    name: "game/diagnostics",
    stage: "last",
    // These two undo some of the mistakes.
    before: ["game/carry", "game/roster"],
    run(): void {
      if (core.authors.length > 1) { for (const checker of checkers) checker.check(); }
    },
  });
}
