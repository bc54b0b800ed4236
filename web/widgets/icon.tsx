import type { VNode } from "preact";

/** Round-ended strokes on a 24×24 grid. */
const PATHS = {
  left: "M19 12H5m6-7-7 7 7 7",
  right: "M5 12h14m-6-7 7 7-7 7",
  up: "M12 19V5m-7 6 7-7 7 7",
  down: "M12 5v14m-7-6 7 7 7-7",
  cross: "M6 6l12 12M18 6 6 18",
  plus: "M12 5v14M5 12h14",
  pause: "M8 5v14m8-14v14",
  play: "M7 4.5v15L19 12z",
  again: "M19.5 13A7.6 7.6 0 1 1 17 6.5M18.5 2.5v5h-5",
  sliders: "M4 7h16M4 17h16M9 4v6m6 4v6",
  shoal: "M3 12c4-7 11-7 14 0-3 7-10 7-14 0zm14 0 4-4v8z",
  heart: "M12 21C5 16 2.5 12.5 2.5 8.8a5 5 0 0 1 9.5-2 5 5 0 0 1 9.5 2c0 3.7-2.5 7.2-9.5 12.2z",
  crown: "M4 19 2.5 7 8 11l4-7 4 7 5.5-4L20 19z",
  skull: "M8 21v-4a8 8 0 1 1 8 0v4zm1-10v.5m6-.5v.5",
  warning: "M12 4v9m0 6v.5",
} as const;

/** The name of an icon. */
export type IconName = keyof typeof PATHS;

/** A small picture in the colour and size of the text around it. */
export function Icon({ name, label }: { name: IconName; label?: string }): VNode {
  const meaning = label ? { role: "img" as const, "aria-label": label } : { "aria-hidden": true };
  return (
    <svg class={`icon icon-${name}`} viewBox="0 0 24 24" {...meaning}>
      <path d={PATHS[name]} />
    </svg>
  );
}
