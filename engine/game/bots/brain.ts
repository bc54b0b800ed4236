import type { ButtonMask } from "../../protocol/buttons.ts";
import { useHands } from "./hands.ts";
import { isOver, perform, towards } from "./manoeuvre.ts";
import { begin, type Mind } from "./mind.ts";
import { plan } from "./planning.ts";
import { steer } from "./puppetry.ts";
import { lookOut, recover } from "./reflexes.ts";
import type { Situation } from "./situation.ts";

/** The buttons that a bot holds in this tick. */
export function decide(mind: Mind, situation: Situation): ButtonMask {
  if (situation.puppet) return steer(mind, situation, situation.puppet);
  mind.steeredFor = 0;
  return useHands(mind, situation, useLegs(mind, situation));
}

function useLegs(mind: Mind, situation: Situation): ButtonMask {
  const { fish } = situation;
  mind.planIn--;
  mind.lookIn--;
  mind.strollFor--;
  if (mind.doing && isOver(mind.doing, mind.progress, fish)) {
    [mind.doing, mind.planIn] = [null, 0];
    if (mind.alarmed) mind.lookIn = 0;
  }
  if (!mind.doing && (!fish.grounded || fish.vy < 0)) recover(mind, situation);
  if (!mind.doing && mind.planIn <= 0) {
    plan(mind, situation);
    if (mind.alarmed || situation.threats().some(({ own }) => own)) mind.lookIn = 0;
  }
  if (!mind.doing && mind.leap && towards(fish, mind.walkTo) === 0) {
    begin(mind, mind.leap);
    mind.lookIn = 0;
  }
  if (mind.lookIn <= 0) lookOut(mind, situation);
  return mind.doing ? perform(mind.doing, mind.progress, fish) : towards(fish, mind.walkTo);
}
