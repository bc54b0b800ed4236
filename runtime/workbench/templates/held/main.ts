import {
  Collider,
  defineComponent,
  defineMod,
  End,
  field,
  Hazard,
  Lifetime,
  Particles,
  Projectile,
  query,
  read,
  Sound,
  Sprite,
  Transform,
  Velocity,
  write,
} from "@rockpool/sdk";

const SPEED = 520;

// Each component needs an id of its own. `deno task mod ulid` makes one.
const Buoyant = defineComponent({
  id: "01MA8K3V7RH9E2PJ6SVK0M3FQA",
  name: "Buoyant",
  fields: { lift: field.f64(120) },
});

export default defineMod((mod) => {
  mod.addHeldWeapon({
    name: "my-mod",
    title: "My mod",
    icon: "icon.svg",
    size: { width: 48, height: 32 },
    grip: { x: -11, y: 9 },
    muzzle: { x: 24, y: -3 },
    ammo: 5,
    cooldown: 0.35,
    recoil: 200,
    bot: { use: "shoot", range: 300 },
    // This runs at each shot. Units are pixels and seconds, and y points down.
    fire({ commands, owner, muzzle, facing }) {
      const bubble = commands.spawn(
        Transform(muzzle),
        Velocity({ x: SPEED * facing }),
        Buoyant(),
        Sprite({ image: "bubble.svg" }),
        Collider.circle(10),
        Projectile(),
        Hazard({ owner, endsOnKill: true }),
        Lifetime({ seconds: 1.5 }),
      );
      commands.trigger(Sound({ wave: "sine", pitch: 250, endPitch: 900, seconds: 0.12 }));

      // It ends at a wall, at a fish, or when its time is up.
      commands.entity(bubble).observe(End, ({ commands }) => {
        commands.trigger(Particles({ shape: "bubble", count: 10, color: 0x7fe7ff, speed: 160 }), bubble);
      });
    },
  });

  // A system runs every tick, over the entities that match its queries.
  mod.addSystem({
    name: "rise",
    queries: { bubbles: query(read(Buoyant), write(Velocity)) },
    run({ bubbles, time }) {
      bubbles.each(({ lift }, velocity) => {
        velocity.y -= lift * time.delta;
      });
    },
  });
});
