/** Expands a scenario's inputs into the button masks for each tick. */
import { type ButtonMask, BUTTONS } from "../../engine/protocol/buttons.ts";
import type { CheckedScenario } from "./scenario.ts";

/** Yields every player's buttons for each tick. A button is down while any input holds it. */
export function* buttonsByTick({ inputs, players, ticks }: CheckedScenario): Generator<readonly ButtonMask[]> {
  const edges = inputs.flatMap(({ tick, ticks, player, hold = [] }) => [
    { tick, player, hold, change: 1 },
    { tick: tick + ticks, player, hold, change: -1 },
  ]).sort((a, b) => b.tick - a.tick);
  const holders = players.map(() => BUTTONS.map(() => 0));
  const masks = players.map(() => 0);
  for (let tick = 0; tick < ticks; tick++) {
    while (edges.at(-1)?.tick === tick) {
      const { player, hold, change } = edges.pop()!;
      for (const button of hold) holders[player][BUTTONS.indexOf(button)] += change;
      masks[player] = holders[player].reduce((mask, count, bit) => count > 0 ? mask | (1 << bit) : mask, 0);
    }
    yield masks.slice();
  }
}
