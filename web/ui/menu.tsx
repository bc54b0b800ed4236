/** The container of a menu screen, whose controls the arrow keys and gamepads can reach. */
import type { ComponentChildren, VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { menuControls } from "../input/mod.ts";

interface Props {
  name: string;
  label: string;
  children: ComponentChildren;
}

/** The focus starts on the control marked `data-default`. `name` holds the screen's CSS classes. */
export function Menu({ name, label, children }: Props): VNode {
  const menu = useRef<HTMLElement>(null);
  const focused = document.activeElement;
  const place = menuControls().findIndex((control) => control === focused);
  useLayoutEffect(() => {
    // A control that removes itself passes the focus to whichever takes its place.
    if (place >= 0 && !focused?.isConnected) menuControls()[place]?.focus({ preventScroll: true });
  });
  useLayoutEffect(() => menu.current?.querySelector<HTMLElement>("[data-default]")?.focus({ preventScroll: true }), []);
  return <section ref={menu} class={`screen ${name}`} aria-label={label} data-menu>{children}</section>;
}
