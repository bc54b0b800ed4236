/** The machine gun: a held weapon that sprays bullets for as long as fire is held. */
import {
  Collider,
  defineMod,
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
    name: "machine-gun",
    title: "Machine gun",
    icon: "icon.svg",
    image: "machine-gun.svg",
    aliases: ["machine_gun"],
    size: { width: 58, height: 28 },
    grip: { x: -11, y: 5 },
    muzzle: { x: 28, y: -3 },
    bot: { use: "shoot", range: 380 },
    ammo: 20,
    cooldown: 0.1,
    automatic: true,
    recoil: 75,
    swing: -0.1,
    fire({ commands, owner, at, muzzle, facing, random }) {
      const velocity = Vec2.rotate({ x: 500 * facing, y: 0 }, random.range(-0.1, 0.1));
      commands.spawn(
        Transform(muzzle),
        Velocity(velocity),
        Collider.circle(3),
        Projectile(),
        Hazard({ owner, endsOnKill: true }),
        Lifetime({ seconds: 0.9, fade: 0.1 }),
        Sprite({ image: "bullet.svg" }),
      );

      const flash = { ...muzzle, direction: Vec2.angle(velocity), spread: 1.2 };
      const casing = { ...at, direction: Vec2.angle({ x: -facing, y: -2 }), spread: 0.5 };
      commands.trigger(
        Particles({ ...flash, shape: "spark", color: GOLD, count: 3, size: 14, speed: 200, seconds: 0.12 }),
      );
      commands.trigger(
        Particles({ ...casing, shape: "shard", color: GOLD, count: 1, size: 7, speed: 280, gravity: 1100 }),
      );
      commands.trigger(Sound({ wave: "noise", pitch: 3500, endPitch: 400, seconds: 0.08, volume: 0.5 }));
      commands.trigger(
        Sound({ wave: "square", pitch: random.range(190, 230), endPitch: 70, seconds: 0.07, volume: 0.5 }),
      );
      commands.trigger(Shake({ strength: 1.5, seconds: 0.06 }));
    },
  });
});
