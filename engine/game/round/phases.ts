import { type Entity, has, query, read, withAll, write } from "../../ecs/mod.ts";
import type { GameContext } from "../game_context.ts";
import { Alive, Fish, Seat } from "../fish/components.ts";
import { tickDown } from "../ticks.ts";
import { EndRound, Round, RoundEnded, Rules } from "./components.ts";

/** Counts down to the start, and ends the round when a mod asks or one fish is left. */
export function installRoundPhases({ world }: GameContext): void {
  world.insertResource(Round());

  world.addObserver(EndRound, ({ event, world, commands }) => {
    if (world.resource(Round)?.phase === "over") return;
    const winner = world.has(event.winner, Seat) ? event.winner : null;
    commands.insertResource(Round({ phase: "over", winner }));
    commands.trigger(RoundEnded({ winner }));
  });

  world.addSystem({
    name: "game/judge",
    stage: "last",
    queries: { fish: query(read(Fish), has(Alive), withAll(Seat)) },
    resources: { round: write(Round) },
    run(context): void {
      const { fish, world, commands } = context;
      const { phase } = world.resource(Round)!;
      if (phase === "countdown") {
        const { round } = context;
        round.countdown = tickDown(round.countdown);
        if (round.countdown === 0) round.phase = "playing";
      }
      if (phase !== "playing") return;

      const left: Entity[] = [];
      fish.each(({ lives }, alive, entity) => (alive || lives > 0) && left.push(entity));
      // A fish that is alone in the round practises until it is out of lives.
      const decided = left.length <= 1 && left.length < fish.count();
      if (decided && world.resource(Rules)?.lastFishWins) commands.trigger(EndRound({ winner: left[0] }));
    },
  });
}
