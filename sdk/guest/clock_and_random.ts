/**
 * The guest's clock and random number generator. Like all module state in the guest, they live in one mod's heap, which
 * is restored at the start of every round.
 * @module
 */
import { createClock } from "../../engine/ecs/internal.ts";
import { Random } from "../../engine/math/random.ts";
import { callHostJson } from "./call_host.ts";
import { HostOp } from "./protocol.ts";

export const clock: ReturnType<typeof createClock> = createClock();

let random: Random | undefined;

/** Each mod has a sequence of its own, so that enabling another does not change what it draws. */
export function modRandom(): Random {
  return random ??= new Random(...callHostJson<[seed: number, stream: string]>(HostOp.Seed));
}
