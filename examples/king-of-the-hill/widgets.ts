/** The widgets that King of the hill spawns for each player. */
import {
  type Bundle,
  children,
  OnScreen,
  type Press,
  type SystemId,
  UiBar,
  UiButton,
  UiImage,
  UiRow,
} from "@rockpool/sdk";
import { Score } from "./components.ts";

/** One player's line of the scoreboard. */
export function scoreLine(seat: number, goal: number): Bundle {
  return [
    UiRow(),
    children(
      UiImage({ player: seat, width: 26, height: 26 }),
      [UiBar({ player: seat, max: goal, label: `0 / ${goal}`, width: 112 }), Score({ seat })],
    ),
  ];
}

/** A button that only this seat sees. */
export function moveButton(seat: number, onPress: SystemId<Press>): Bundle {
  return [OnScreen({ anchor: "bottomRight", seat }), UiButton({ label: "Move the hill", icon: "crown.svg", onPress })];
}
