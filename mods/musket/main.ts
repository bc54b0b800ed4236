/** The musket: a held weapon that fires a few straight shots, with recoil. */
import {
  Collider,
  defineMod,
  Emitter,
  End,
  Hazard,
  Lifetime,
  Particles,
  Projectile,
  Shake,
  Sound,
  Sprite,
  Transform,
  Vec2,
  Velocity,
} from "@rockpool/sdk";

const GOLD = 0xffc93c;

export default defineMod((mod) => {
  mod.addHeldWeapon({
    name: "musket",
    title: "Musket",
    icon: "icon.svg",
    image: "musket.svg",
    aliases: ["muscet"],
    size: { width: 62, height: 24 },
    grip: { x: -12, y: 3 },
    muzzle: { x: 28, y: -3 },
    bot: { use: "shoot", range: 450 },
    ammo: mod.settings.number("ammo"),
    cooldown: 0.4,
    recoil: 700,
    swing: -0.45,
    fire({ commands, owner, muzzle, facing }) {
      const velocity = { x: 500 * facing, y: 0 };
      const shot = commands.spawn(
        Transform(muzzle),
        Velocity(velocity),
        Collider.circle(4),
        Projectile(),
        Hazard({ owner, endsOnKill: true }),
        Lifetime({ seconds: 0.9, fade: 0.1 }),
        Sprite({ image: "shot.svg" }),
        Emitter({ shape: "bubble", size: 7, speed: 20, gravity: -120, every: 0.05 }),
      );
      commands.entity(shot).observe(End, ({ commands }) => {
        commands.trigger(Particles({ shape: "spark", color: GOLD, count: 6, speed: 180, seconds: 0.25 }), shot);
      });

      const blast = { ...muzzle, direction: Vec2.angle(velocity), spread: 0.9 };
      commands.trigger(Particles({ ...blast, shape: "smoke", color: 0xfff4dc, count: 6, size: 20, speed: 150 }));
      commands.trigger(Particles({ ...blast, shape: "spark", color: GOLD, count: 7, speed: 380, seconds: 0.2 }));
      commands.trigger(Sound({ wave: "noise", pitch: 4000, endPitch: 150, seconds: 0.35, volume: 0.8 }));
      commands.trigger(Sound({ wave: "triangle", pitch: 260, endPitch: 50, seconds: 0.15, volume: 0.8 }));
      commands.trigger(Shake({ strength: 3, seconds: 0.1 }));
    },
  });
});
