import {
  Collider,
  defineComponent,
  defineMod,
  field,
  Hazard,
  Lifetime,
  query,
  seconds,
  Sound,
  Sprite,
  Transform,
  Velocity,
  write,
} from "@rockpool/sdk";

const URCHINS = 3;
const SPEED = 260;

// Each component needs an id of its own. `deno task mod ulid` makes one.
const Bob = defineComponent({
  id: "01MA8K3V7QW2N5D8XGT4RB6YZC",
  name: "Bob",
  fields: { phase: field.f64(0), height: field.f64(24) },
});

export default defineMod((mod) => {
  mod.addEnvironmentalWeapon({
    name: "my-mod",
    title: "My mod",
    icon: "icon.svg",
    // This runs when a fish fires the item. Units are pixels and seconds, and y points down.
    *summon({ commands, owner, at, facing }) {
      for (let i = 0; i < URCHINS; i++) {
        commands.spawn(
          Transform(at),
          Velocity({ x: SPEED * facing, angular: 4 * facing }),
          Bob(),
          Sprite({ image: "icon.svg", width: 48 }),
          Collider.circle(18),
          Hazard({ owner, endsOnKill: true }),
          Lifetime({ seconds: 5, fade: 0.5 }),
        );
        commands.trigger(Sound({ wave: "triangle", pitch: 300 + 100 * i, endPitch: 900 }));
        yield seconds(0.4);
      }
    },
  });

  // A system runs every tick, over the entities that match its queries.
  mod.addSystem({
    name: "bob",
    queries: { urchins: query(write(Bob), write(Velocity)) },
    run({ urchins, time }) {
      urchins.each((bob, velocity) => {
        bob.phase += 6 * time.delta;
        velocity.y = -6 * bob.height * Math.sin(bob.phase);
      });
    },
  });
});
