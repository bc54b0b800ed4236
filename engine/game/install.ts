import type { ButtonMask } from "../protocol/buttons.ts";
import type { GameContext } from "./game_context.ts";
import { installBots } from "./bots/install.ts";
import { installEndEvent } from "./combat/end_event.ts";
import { installHazards } from "./combat/hazards.ts";
import { installFishMovement } from "./fish/body.ts";
import { installControls } from "./fish/controls.ts";
import { installDeath } from "./fish/death.ts";
import { installRespawn } from "./fish/respawn.ts";
import { installRoster } from "./fish/roster.ts";
import { installCarrying } from "./items/carrying.ts";
import { installItemActions } from "./items/actions.ts";
import { installLooseItems } from "./items/loose_items.ts";
import { installRestock } from "./items/restock.ts";
import { provideMap } from "./map_service.ts";
import { installModRollback } from "./mod_rollback/install.ts";
import { installRoundPhases } from "./round/phases.ts";
import { installEffects } from "./presentation/effects.ts";

/** Adds the game's systems and observers. Within a stage they run in this order, unless they name another. */
export function installGame(game: GameContext, buttonsOf: (seat: number) => ButtonMask): void {
  provideMap(game);
  installModRollback(game);
  installRoster(game);
  installControls(game, buttonsOf);
  installFishMovement(game);
  installItemActions(game);
  installHazards(game);
  installEndEvent(game);
  installDeath(game);
  installLooseItems(game);
  installCarrying(game);
  installRespawn(game);
  installRestock(game);
  installEffects(game);
  installRoundPhases(game);
  installBots(game);
}
