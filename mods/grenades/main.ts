/** Grenades: a held weapon that throws bouncing explosives with a short fuse. */
import {
  Animation,
  Body,
  Collider,
  defineMod,
  Emitter,
  Explosive,
  Lifetime,
  Sound,
  Sprite,
  Transform,
  Velocity,
} from "@rockpool/sdk";

const FUSE = 0.5;

export default defineMod((mod) => {
  const hurtsOwner = mod.settings.toggle("hurtsOwner");

  mod.addHeldWeapon({
    name: "grenades",
    title: "Grenades",
    icon: "icon.svg",
    size: { width: 30, height: 30 },
    grip: { x: -13, y: 2 },
    muzzle: { x: 0, y: 0 },
    bot: { use: "lob", range: 360, minRange: 190 },
    ammo: mod.settings.number("ammo"),
    consumed: true,
    cooldown: 0.4,
    swing: -0.9,
    fire({ commands, owner, muzzle, facing }) {
      commands.spawn(
        Transform(muzzle),
        Velocity({ x: 600 * facing, y: -200, angular: 14 * facing }),
        Body({ bounce: 0.5, friction: 0.04 }),
        Collider.circle(8),
        Explosive({ owner, radius: 100, hurtsOwner }),
        Lifetime({ seconds: FUSE }),
        Sprite({ image: "grenade.svg", frames: 2 }),
        Animation({ fps: 14 }),
        Emitter({ shape: "spark", color: 0xffc93c, size: 8, speed: 60, seconds: 0.3, every: 0.03 }),
      );
      commands.trigger(Sound({ wave: "triangle", pitch: 2100, endPitch: 2600, seconds: 0.08, volume: 0.3 }));
      commands.trigger(Sound({ wave: "noise", pitch: 3000, endPitch: 9000, seconds: FUSE, volume: 0.25 }));
    },
  });
});
