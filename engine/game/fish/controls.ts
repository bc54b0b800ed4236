import { type DataOf, type Entity, exists, has, query, read, withAll, without, write } from "../../ecs/mod.ts";
import { type ButtonMask, BUTTONS, maskOf } from "../../protocol/buttons.ts";
import type { Arena } from "../arena.ts";
import { End } from "../combat/components.ts";
import { Round } from "../round/components.ts";
import { DOWN, FIRE, GRAB, JUMP, LEFT, RIGHT, SLIDE } from "./buttons.ts";
import { Alive, Bot, Controls, Pad, Seat, Steered } from "./components.ts";

type ControlsData = DataOf<typeof Controls>;

const ALL = maskOf(...BUTTONS);

/** Takes each seat's buttons, as `buttonsOf` gives them, to its fish or to what that fish steers. */
export function installControls({ world }: Arena, buttonsOf: (seat: number) => ButtonMask): void {
  world.addSystem({
    name: "game/input",
    stage: "first",
    queries: { pads: query(write(Pad), read(Seat), has(Bot)) },
    run({ pads }): void {
      pads.each((pad, seat, isBot) => {
        pad.last = pad.buttons;
        if (!isBot) pad.buttons = buttonsOf(seat.index) & ALL;
      });
    },
  });

  world.addSystem({
    name: "game/controls",
    stage: "first",
    queries: { fish: query(write(Controls), read(Pad), has(Alive), withAll(Seat)) },
    run({ fish, world }): void {
      const waiting = world.resource(Round)?.phase === "countdown";
      fish.each((controls, pad, alive) => setControls(controls, alive && !waiting ? pad.buttons : 0, pad.last));
    },
  });

  world.addSystem({
    name: "game/steering",
    stage: "first",
    runIf: exists(Steered),
    queries: {
      steered: query(write(Controls), read(Steered), without(Seat)),
      pilots: query(write(Controls), read(Pad), withAll(Seat, Alive)),
    },
    run({ steered, pilots, commands }): void {
      const pads = new Map<Entity | null, DataOf<typeof Pad>>();
      const locked = new Set<Entity | null>();
      pilots.each((_, { buttons, last }, fish) => pads.set(fish, { buttons, last }));
      steered.each((controls, { by, locks }, entity) => {
        const pad = pads.get(by);
        if (!pad) return commands.trigger(End({ cause: "steering" }), entity);
        setControls(controls, pad.buttons, pad.last);
        if (locks) locked.add(by);
      });
      pilots.each((controls, _, fish) => locked.has(fish) && setControls(controls, 0, 0));
    },
  });
}

/** The movement buttons that controls stand for, and those of them that are not new in this tick. */
export function movementButtons(controls: Readonly<ControlsData>): { buttons: ButtonMask; held: ButtonMask } {
  const { x } = controls;
  const pressed = (controls.jumpPressed ? JUMP : 0) | (controls.slidePressed ? SLIDE : 0);
  const buttons = pressed | (x < 0 ? LEFT : x > 0 ? RIGHT : 0) | (controls.down ? DOWN : 0) |
    (controls.jump ? JUMP : 0) | (controls.slide ? SLIDE : 0);
  return { buttons, held: buttons & ~pressed };
}

function setControls(controls: ControlsData, buttons: ButtonMask, last: ButtonMask): void {
  const pressed = buttons & ~last;
  controls.x = (buttons & RIGHT ? 1 : 0) - (buttons & LEFT ? 1 : 0);
  controls.down = (buttons & DOWN) !== 0;
  controls.jump = (buttons & JUMP) !== 0;
  controls.fire = (buttons & FIRE) !== 0;
  controls.grab = (buttons & GRAB) !== 0;
  controls.slide = (buttons & SLIDE) !== 0;
  controls.jumpPressed = (pressed & JUMP) !== 0;
  controls.firePressed = (pressed & FIRE) !== 0;
  controls.grabPressed = (pressed & GRAB) !== 0;
  controls.slidePressed = (pressed & SLIDE) !== 0;
}
