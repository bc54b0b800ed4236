/** Handles the requests behind a context's `map` service. The calling side is in `services.ts`. */
import { coreOf } from "../ecs/internal.ts";
import { EcsError } from "../ecs/mod.ts";
import type { GameContext } from "./game_context.ts";

export function provideMap({ world, map }: GameContext): void {
  const { width, height, spawns, terrain } = map;
  coreOf(world).provide("map.outline", (_, charge) => {
    charge(100 * spawns.length);
    return { width, height, spawns: spawns.map(({ x, y }) => ({ x, y })) };
  });
  coreOf(world).provide("map.cellAt", (input) => terrain.cellAt(...pointOf("cellAt", input)));
  coreOf(world).provide("map.groundBelow", (input, charge) => {
    charge(terrain.rows);
    return terrain.groundBelow(...pointOf("groundBelow", input));
  });
}

function pointOf(method: string, input: unknown): [number, number] {
  if (Array.isArray(input) && Number.isFinite(input[0]) && Number.isFinite(input[1])) return [input[0], input[1]];
  throw new EcsError("invalid", `Cannot call map.${method}: pass two finite numbers, x and y`);
}
