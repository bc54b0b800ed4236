/** Draws a keyboard key or a gamepad button as a small key cap. */
import type { VNode } from "preact";
import { Icon } from "./icon.tsx";

const ARROWS = { "←": "left", "→": "right", "↑": "up", "↓": "down" } as const;

/** The font has no arrow glyphs, so arrows are drawn as icons. */
export function Key({ label, round }: { label: string; round?: boolean }): VNode {
  const arrow = ARROWS[label as keyof typeof ARROWS];
  const face = arrow ? <Icon name={arrow} label={`${arrow} arrow`} /> : label;
  return <kbd class={round ? "round" : undefined}>{face}</kbd>;
}
