/** Shows players which keys or gamepad buttons to press: a legend of the controls, and a hint on how to join. */
import type { VNode } from "preact";
import type { Button } from "../../engine/protocol/mod.ts";
import type { Game } from "../game.ts";
import type { InputDevice } from "../input/mod.ts";
import { Key } from "../ui/mod.ts";

const PAD_LABELS: Readonly<Record<Button, string>> = {
  left: "←",
  right: "→",
  down: "↓",
  jump: "A",
  fire: "X",
  grab: "B",
  slide: "RB",
};
const LEGEND: readonly (readonly [string, ...Button[]])[] = [
  ["Move", "left", "right"],
  ["Jump", "jump"],
  ["Duck", "down"],
  ["Grab / throw", "grab"],
  ["Fire", "fire"],
  ["Slide", "slide"],
];

/** The key cap for the key or gamepad button that is bound to `button` on a device. */
export function ButtonKey({ game, device, button }: { game: Game; device: InputDevice; button: Button }): VNode {
  const keys = game.settings.value.bindings[["keys0", "keys1"].indexOf(device)];
  return <Key label={keys ? game.keyLabels.of(keys[button]) : PAD_LABELS[button]} round={!keys} />;
}

/** A row that says what each of a device's buttons does. */
export function ControlsLegend({ game, device }: { game: Game; device: InputDevice }): VNode {
  return (
    <ul class="controls">
      {LEGEND.map(([action, ...buttons]) => (
        <li key={action}>
          <span class="caps">{buttons.map((button) => <ButtonKey key={button} {...{ game, device, button }} />)}</span>
          <span>{action}</span>
        </li>
      ))}
    </ul>
  );
}

/** The set of keys that one more player could take, if there is one. */
export function spareKeys(game: Game): InputDevice | undefined {
  return game.localPlayers.hasRoom
    ? (["keys0", "keys1"] as const).find((keys) => !game.localPlayers.has(keys))
    : undefined;
}

/** Says how one more player at this screen gets a fish. */
export function JoinHint({ game }: { game: Game }): VNode | null {
  if (!game.localPlayers.hasRoom || game.usingTouch.value) return null;
  const keys = spareKeys(game);
  return (
    <p class="join-hint">
      A friend joins with {keys && (
        <>
          <ButtonKey game={game} device={keys} button="fire" /> or
        </>
      )} a gamepad’s
      <Key label="A" round />
    </p>
  );
}
