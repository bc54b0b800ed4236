/** Turns each seat's held buttons into the `Controls` of its fish, or of the entity that the fish steers. */
import { type DataOf, type Entity, exists, has, query, read, withAll, without, write } from "../../ecs/mod.ts";
import { type ButtonMask, BUTTONS, maskOf } from "../../protocol/buttons.ts";
import type { GameContext } from "../game_context.ts";
import { End } from "../combat/components.ts";
import { Round } from "../round/components.ts";
import { DOWN, FIRE, GRAB, JUMP, LEFT, RIGHT, SLIDE } from "./buttons.ts";
import { Alive, Bot, Controls, HeldButtons, Seat, Steered } from "./components.ts";

type ControlsData = DataOf<typeof Controls>;

const ALL_BUTTONS = maskOf(...BUTTONS);

/** Adds the input systems. `buttonsOf` returns the buttons that a seat's player holds in the current tick. */
export function installControls({ world }: GameContext, buttonsOf: (seat: number) => ButtonMask): void {
  world.addSystem({
    name: "game/input",
    stage: "first",
    queries: { inputs: query(write(HeldButtons), read(Seat), has(Bot)) },
    run({ inputs }): void {
      inputs.each((input, seat, isBot) => {
        input.last = input.buttons;
        if (!isBot) input.buttons = buttonsOf(seat.index) & ALL_BUTTONS;
      });
    },
  });

  world.addSystem({
    name: "game/controls",
    stage: "first",
    queries: { fish: query(write(Controls), read(HeldButtons), has(Alive), withAll(Seat)) },
    run({ fish, world }): void {
      const waiting = world.resource(Round)?.phase === "countdown";
      fish.each((controls, input, alive) => setControls(controls, alive && !waiting ? input.buttons : 0, input.last));
    },
  });

  world.addSystem({
    name: "game/steering",
    stage: "first",
    runIf: exists(Steered),
    queries: {
      steered: query(write(Controls), read(Steered), without(Seat)),
      living: query(write(Controls), read(HeldButtons), withAll(Seat, Alive)),
    },
    run({ steered, living, commands }): void {
      const inputs = new Map<Entity | null, DataOf<typeof HeldButtons>>();
      const locked = new Set<Entity | null>();
      living.each((_, { buttons, last }, fish) => inputs.set(fish, { buttons, last }));
      steered.each((controls, { by, locks }, entity) => {
        const input = inputs.get(by);
        if (!input) return commands.trigger(End({ cause: "steering" }), entity);
        setControls(controls, input.buttons, input.last);
        if (locks) locked.add(by);
      });
      living.each((controls, _, fish) => locked.has(fish) && setControls(controls, 0, 0));
    },
  });
}

/** Converts controls back to movement buttons. `held` is those of them that were not newly pressed in this tick. */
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
