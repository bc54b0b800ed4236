/** Mines: a held weapon that drops explosives, which arm after a delay and go off when any fish touches them. */
import {
  Animation,
  Body,
  Collider,
  defineMod,
  Explosive,
  Hazard,
  seconds,
  Sound,
  Sprite,
  Transform,
  Velocity,
} from "@rockpool/sdk";

const ARMING = 0.75;

export default defineMod((mod) => {
  mod.addHeldWeapon({
    name: "mines",
    title: "Mines",
    icon: "icon.svg",
    size: { width: 36, height: 26 },
    grip: { x: -14, y: 2 },
    muzzle: { x: 0, y: 0 },
    bot: { use: "place", range: 320, minRange: 120 },
    ammo: mod.settings.number("ammo"),
    consumed: true,
    cooldown: 0.4,
    swing: 0.6,
    fire({ commands, owner, muzzle, facing }) {
      const mine = commands.spawn(
        Transform(muzzle),
        Velocity({ x: 200 * facing, y: -200 }),
        Body({ friction: 0.3 }),
        Collider.rectangle(28, 18),
        Hazard({ owner, hurtsOwner: true, endsOnKill: true, delay: ARMING }),
        Explosive({ owner, radius: 64, hurtsOwner: true }),
        Sprite({ image: "mine.svg", frames: 3 }),
      );
      commands.trigger(Sound({ wave: "square", pitch: 320, endPitch: 140, seconds: 0.08, volume: 0.4 }));

      commands.entity(mine).startCoroutine(function* ({ commands }) {
        yield seconds(ARMING);
        commands.entity(mine).insert(Animation({ from: 1, fps: 4 }));
        for (const pitch of [1320, 1760]) {
          commands.trigger(Sound({ wave: "square", pitch, seconds: 0.07, volume: 0.3 }));
          yield seconds(0.08);
        }
      });
    },
  });
});
