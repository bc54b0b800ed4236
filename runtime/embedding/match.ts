/** The public `Match` interface, and the wrapper that presents the engine's `Simulation` through it. */
import type { World } from "../../engine/ecs/mod.ts";
import type { GameServices, Kill, PlayerState, RuleValues, Simulation } from "../../engine/game/mod.ts";
import { type Button, type ButtonMask, BUTTONS, maskOf } from "../../engine/protocol/buttons.ts";
import type { RoundView } from "../../engine/protocol/frame.ts";
import { didYouMean, InputError, quote } from "../../engine/text/mod.ts";

/** One seat of a match. */
export interface PlayerOptions {
  /** The x of the fish's centre. By default, that of a spawn point. */
  readonly x?: number;
  /** The y of the fish's centre. By default, that of a spawn point. */
  readonly y?: number;
  /** The weapon that it starts with, as `<mod id>/<name>`. */
  readonly holding?: string;
  /** Lets a bot play it. `true` is one of normal strength. */
  readonly bot?: boolean | "easy" | "normal" | "hard";
}

/** How a match starts. */
export interface MatchOptions {
  /** A bundled id, `<mod id>/<name>`, or the path of a Tiled map. It is `"flat"` by default. */
  readonly map?: string;
  /** It is 0 by default. */
  readonly seed?: number;
  /** In seat order. */
  readonly players?: readonly PlayerOptions[];
  /** Fields of the SDK's `Rules`. Those left out are as in an ordinary round, with a countdown and three lives. */
  readonly rules?: Partial<RuleValues>;
}

/** One round of the game, which moves only when it is stepped. */
export interface Match {
  /** All the state of the round. The components in it are those of the SDK. */
  readonly world: World<GameServices>;
  /** The round's phase, countdown and winner. */
  readonly round: RoundView;
  /** The state of each player, in seat order. */
  readonly players: readonly PlayerState[];
  /** The deaths so far, oldest first. */
  readonly kills: readonly Kill[];
  /** The map's warnings, and the errors that did not stop the match. */
  readonly warnings: readonly string[];
  /** Runs one tick, with a list of held buttons for each seat. Bots choose their own buttons. */
  step(buttons?: readonly (readonly Button[] | undefined)[]): void;
}

/** Wraps a simulation for public use. `hasMods` says whether its mods still serve it. If not, `step` throws. */
export function exposeMatch(simulation: Simulation, mapWarnings: readonly string[], hasMods: () => boolean): Match {
  return {
    world: simulation.world,
    get round(): RoundView {
      return simulation.round;
    },
    get players(): readonly PlayerState[] {
      return simulation.players();
    },
    get kills(): readonly Kill[] {
      return simulation.kills;
    },
    get warnings(): readonly string[] {
      return [...mapWarnings, ...simulation.warnings];
    },
    step(buttons = []): void {
      if (!hasMods()) {
        throw new Error(
          "Cannot step this match: its mods are in use elsewhere. To play two at once, call loadMods twice.",
        );
      }
      simulation.step(Array.from(buttons, validatedMask));
    },
  };
}

function validatedMask(held: readonly Button[] = []): ButtonMask {
  if (!Array.isArray(held)) {
    throw new InputError('Cannot step: give a list of buttons for each seat, as in [["left"]].');
  }
  for (const button of held) {
    if (BUTTONS.includes(button)) continue;
    const name = String(button);
    throw new InputError(`Cannot step: there is no button ${quote(name)}.${didYouMean(name, BUTTONS)}`);
  }
  return maskOf(...held);
}
