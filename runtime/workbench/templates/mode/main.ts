import {
  Alive,
  Collider,
  type Context,
  defineComponent,
  defineMod,
  Emitter,
  EndRound,
  field,
  Fish,
  type GameServices,
  Particles,
  query,
  Rules,
  Sensor,
  Shape,
  Sound,
  Sprite,
  Transform,
  withAll,
  write,
} from "@rockpool/sdk";

// Each component needs an id of its own. `deno task mod ulid` makes one.
const Pearl = defineComponent({ id: "01MA8K3V7S5TBC1WZ7NY8H4DXE", name: "Pearl" });

const Score = defineComponent({
  id: "01MA8K3V7TGM6QF0A3J9V2KRPS",
  name: "Score",
  fields: { pearls: field.u16(0) },
});

/** Puts a pearl at a spawn point, away from the fish if there is room. */
function placePearl({ commands, map, physics, random }: Context<GameServices>): void {
  const clear = map.spawns.filter((at) => physics.overlapping(Shape.circle(100), at, { with: [Alive] }).length === 0);
  commands.spawn(
    Pearl(),
    Transform(random.pick(clear.length > 0 ? clear : map.spawns)),
    Collider.circle(20),
    Sensor(),
    Sprite({ image: "icon.svg" }),
    Emitter({ shape: "spark", color: 0xfff4dc, speed: 70 }),
  );
}

export default defineMod((mod) => {
  // The host chooses this. It is declared in mod.json.
  const goal = mod.settings.number("goal");

  // "startup" runs once, before the first tick of each round.
  mod.addSystem({
    name: "start",
    stage: "startup",
    resources: { rules: write(Rules) },
    run(context) {
      context.rules.endless = true;
      context.rules.lastFishWins = false;
      placePearl(context);
    },
  });

  // Other systems run every tick, over the entities that match their queries.
  mod.addSystem({
    name: "collect",
    queries: { pearls: query(withAll(Pearl)) },
    run(context) {
      const { pearls, physics, world, commands } = context;
      for (const [pearl] of pearls) {
        const [finder] = physics.touching(pearl, { with: [Alive] });
        if (finder === undefined) continue;
        const score = (world.get(finder, Score)?.pearls ?? 0) + 1;
        commands.entity(finder).insert(Score({ pearls: score }));
        commands.trigger(Particles({ shape: "spark", count: 20, color: 0xffc93c, speed: 240 }), pearl);
        commands.trigger(Sound({ wave: "triangle", pitch: 500 + 500 * score / goal, endPitch: 1400 }));
        commands.entity(pearl).despawn();
        console.log(`player ${world.get(finder, Fish)?.seat} has ${score} of ${goal}`);

        if (score >= goal) commands.trigger(EndRound({ winner: finder }));
        else placePearl(context);
      }
    },
  });
});
