/** Adds all of the game's systems and observers to a world. */
import type { ButtonMask } from "../protocol/buttons.ts";
import type { GameContext } from "./game_context.ts";
import { installBots } from "./bots/install.ts";
import { installEndEvent } from "./combat/end_event.ts";
import { installHazards } from "./combat/hazards.ts";
import { installDiagnostics } from "./diagnostics/install.ts";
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

/** Within a stage, systems run in the order in which they are installed here, unless they set `before` or `after`. */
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
  installDiagnostics(game);
}
