/** Moves a round through its phases: counts down to the start, and ends it when a mod asks or one fish is left. */
import { type Entity, has, query, read, withAll, write } from "../../ecs/mod.ts";
import type { GameContext } from "../game_context.ts";
import { Alive, Fish, Seat } from "../fish/components.ts";
import { tickDown } from "../ticks.ts";
import { EndRound, Round, RoundEnded, Rules } from "./components.ts";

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
      // A round with only one player goes on until that fish is out of lives.
      const decided = left.length <= 1 && left.length < fish.count();
      if (decided && world.resource(Rules)?.lastFishWins) commands.trigger(EndRound({ winner: left[0] }));
    },
  });
}
