/** The on-screen buttons that control a fish on a touch screen. */
import type { TargetedPointerEvent, VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { type Button, maskOf } from "../../engine/protocol/mod.ts";
import type { Game } from "../game.ts";
import { Icon, type IconName, useInset } from "../ui/mod.ts";

const MOVES: readonly (Button & IconName)[] = ["left", "right", "down"];
const ACTIONS = { slide: "Slide", grab: "Grab", fire: "Fire", jump: "Jump" } as const;

/** A thumb can slide from one button to the next without lifting. */
export function TouchControls({ game }: { game: Game }): VNode {
  const pointers = useRef(new Map<number, Button | undefined>()).current;
  const [mask, setMask] = useState(0);
  const report = (): void => {
    const held = maskOf(...[...pointers.values()].filter((button) => button !== undefined));
    game.localPlayers.setButtons("touch", held);
    setMask(held);
  };
  const track = (event: TargetedPointerEvent<HTMLElement>): void => {
    if (event.type === "pointerdown") event.currentTarget.setPointerCapture(event.pointerId);
    else if (!pointers.has(event.pointerId)) return;
    const under = document.elementFromPoint(event.clientX, event.clientY)?.closest<HTMLElement>("[data-button]");
    // A thumb that drifts off the controls keeps holding its last button.
    pointers.set(event.pointerId, under?.dataset.button as Button | undefined ?? pointers.get(event.pointerId));
    report();
  };
  const release = ({ pointerId }: PointerEvent): void => {
    pointers.delete(pointerId);
    report();
  };
  useEffect(() => {
    const releaseAll = (): void => {
      pointers.clear();
      report();
    };
    addEventListener("blur", releaseAll);
    return () => {
      removeEventListener("blur", releaseAll);
      releaseAll();
    };
  }, []);

  const pad = (button: Button, content: VNode | string): VNode => (
    <div
      key={button}
      role="button"
      aria-label={button}
      data-button={button}
      class={mask & maskOf(button) ? "held-down" : undefined}
    >
      <span>{content}</span>
    </div>
  );
  return (
    <div
      class="touch"
      onPointerDown={track}
      onPointerMove={track}
      onPointerUp={release}
      onPointerCancel={release}
      onContextMenu={(event) => event.preventDefault()}
    >
      <div class="touch-inset" ref={useInset(game.insets.bottom)} />
      <div class="touch-moves">{MOVES.map((button) => pad(button, <Icon name={button} />))}</div>
      <div class="touch-actions">{Object.entries(ACTIONS).map(([button, label]) => pad(button as Button, label))}</div>
    </div>
  );
}
