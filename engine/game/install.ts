import type { ButtonMask } from "../protocol/buttons.ts";
import type { Arena } from "./arena.ts";
import { installBots } from "./bots/install.ts";
import { installEndings } from "./combat/endings.ts";
import { installHazards } from "./combat/hazards.ts";
import { installBodies } from "./fish/body.ts";
import { installControls } from "./fish/controls.ts";
import { installDeath } from "./fish/death.ts";
import { installRespawn } from "./fish/respawn.ts";
import { installRoster } from "./fish/roster.ts";
import { installCarrying } from "./items/carrying.ts";
import { installHands } from "./items/hands.ts";
import { installLooseItems } from "./items/loose_items.ts";
import { installRestock } from "./items/restock.ts";
import { provideMap } from "./map_service.ts";
import { installRecovery } from "./recovery/install.ts";
import { installReferee } from "./round/referee.ts";
import { installEffects } from "./show/effects.ts";

/** Adds the game's systems and observers. Within a stage they run in this order, unless they name another. */
export function installGame(arena: Arena, buttonsOf: (seat: number) => ButtonMask): void {
  provideMap(arena);
  installRecovery(arena);
  installRoster(arena);
  installControls(arena, buttonsOf);
  installBodies(arena);
  installHands(arena);
  installHazards(arena);
  installEndings(arena);
  installDeath(arena);
  installLooseItems(arena);
  installCarrying(arena);
  installRespawn(arena);
  installRestock(arena);
  installEffects(arena);
  installReferee(arena);
  installBots(arena);
}
