/** The menus' icons, as inline SVG. */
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
  box: "M12 3 20 7.5v9L12 21l-8-4.5v-9zM4 7.5l8 4.5 8-4.5M12 12v9",
  friends: "M9 11a3.5 3.5 0 1 0 0-7 3.5 3.5 0 0 0 0 7zm-6.5 9a6.5 5.5 0 0 1 13 0M19 7v6m-3-3h6",
  eye: "M2 12c5-9 15-9 20 0-5 9-15 9-20 0zm10-1a1 1 0 1 0 0 2 1 1 0 0 0 0-2z",
  film: "M3 5h18v14H3zm7.5 4.5v5l4-2.5z",
  save: "M12 3v11m-5-5 5 5 5-5M4 17v3h16v-3",
  warning: "M12 4v9m0 6v.5",
} as const;

/** The name of an icon. */
export type IconName = keyof typeof PATHS;

/** An icon in the colour and size of the text around it. Without a `label`, screen readers skip it. */
export function Icon({ name, label }: { name: IconName; label?: string }): VNode {
  const meaning = label ? { role: "img" as const, "aria-label": label } : { "aria-hidden": true };
  return (
    <svg class={`icon icon-${name}`} viewBox="0 0 24 24" {...meaning}>
      <path d={PATHS[name]} />
    </svg>
  );
}
