/** The cannon: a held weapon that lobs an explosive ball, with strong recoil. */
import {
  Body,
  Collider,
  defineMod,
  Emitter,
  Explosive,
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

export default defineMod((mod) => {
  mod.addHeldWeapon({
    name: "cannon",
    title: "Cannon",
    icon: "icon.svg",
    image: "cannon.svg",
    size: { width: 56, height: 32 },
    grip: { x: -12, y: 2 },
    muzzle: { x: 26, y: -1 },
    bot: { use: "shoot", range: 480 },
    ammo: mod.settings.number("ammo"),
    cooldown: 0.9,
    recoil: 1050,
    swing: -0.5,
    fire({ commands, owner, muzzle, facing }) {
      const velocity = { x: 600 * facing, y: -200 };
      commands.spawn(
        Transform(muzzle),
        Velocity({ ...velocity, angular: 10 * facing }),
        Body({ gravity: 800 }),
        Collider.circle(10),
        Projectile({ aligned: false }),
        Hazard({ owner, endsOnKill: true }),
        Explosive({ owner, radius: 128 }),
        Lifetime({ seconds: 2 }),
        Sprite({ image: "ball.svg" }),
        Emitter({ shape: "smoke", color: 0xb9c8dc, size: 14, speed: 10, seconds: 0.4, every: 0.03 }),
      );

      const blast = { ...muzzle, direction: Vec2.angle(velocity), spread: 1.3 };
      commands.trigger(Particles({ ...blast, shape: "smoke", color: 0xfff4dc, count: 9, size: 30, speed: 200 }));
      commands.trigger(Particles({ ...blast, shape: "spark", color: 0xff8a3d, count: 10, speed: 420, seconds: 0.25 }));
      commands.trigger(Sound({ wave: "noise", pitch: 1400, endPitch: 60, seconds: 0.6, volume: 0.9 }));
      commands.trigger(Sound({ wave: "sine", pitch: 150, endPitch: 35, seconds: 0.45, volume: 1 }));
      commands.trigger(Shake({ strength: 6, seconds: 0.1 }));
    },
  });
});
