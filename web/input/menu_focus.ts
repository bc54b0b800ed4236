/** Spatial navigation: moves the focus between a menu's controls, for the arrow keys and gamepads. */

/** A direction in which the focus can move. */
export type FocusDirection = "left" | "right" | "up" | "down";

/** The cost of a pixel of misalignment, where a pixel of distance costs 1. Left and right prefer to stay in a row. */
const MISALIGNMENT_COST: Readonly<Record<FocusDirection, number>> = { left: 100, right: 100, up: 3, down: 3 };

/** The controls of the open menu. The page never shows two menus at once. */
export function menuControls(): HTMLElement[] {
  return [...document.querySelectorAll<HTMLElement>("[data-menu] :is(button, input):enabled")];
}

/** Focuses the nearest control in a direction, or steps the focused slider. Returns whether it did either. */
export function moveFocus(direction: FocusDirection): boolean {
  const from = document.activeElement;
  const sideways = direction === "left" || direction === "right";
  if (from instanceof HTMLInputElement && from.type === "range" && sideways) {
    from.stepUp(direction === "left" ? -1 : 1);
    return from.dispatchEvent(new Event("input", { bubbles: true }));
  }
  // In a sticky footer, left and right stay inside it. Controls that scroll beneath it are in line, but hidden.
  const bar = sideways ? from?.closest("footer") : null;
  const container = bar && getComputedStyle(bar).position === "sticky" ? bar : document;
  const all = menuControls().filter((control) => container.contains(control));
  const next = from instanceof HTMLElement && all.includes(from) ? nearest(from, all, direction) : all[0];
  next?.focus();
  return next !== undefined;
}

/** Presses the control that has the focus, as Enter would. */
export function pressFocused(): void {
  menuControls().find((control) => control === document.activeElement)?.click();
}

function nearest(from: HTMLElement, all: readonly HTMLElement[], direction: FocusDirection): HTMLElement | undefined {
  const here = orientBox(from.getBoundingClientRect(), direction);
  let best: HTMLElement | undefined;
  let bestCost = Infinity;
  for (const control of all) {
    const there = orientBox(control.getBoundingClientRect(), direction);
    if (there.back < (here.back + here.front) / 2 || there.front <= here.front) continue;
    const gap = Math.max(0, there.low - here.high, here.low - there.high);
    const offCentre = Math.abs(there.low + there.high - here.low - here.high) / 2;
    const cost = there.back - here.front + gap * MISALIGNMENT_COST[direction] + offCentre / 100;
    if (cost < bestCost) [best, bestCost] = [control, cost];
  }
  return best;
}

/** A box's edges along `direction` (`back` and `front`) and across it (`low` and `high`). */
function orientBox(
  box: DOMRect,
  direction: FocusDirection,
): { back: number; front: number; low: number; high: number } {
  const { left, right, top, bottom } = box;
  const [back, front] =
    { right: [left, right], left: [-right, -left], down: [top, bottom], up: [-bottom, -top] }[direction];
  const [low, high] = direction === "left" || direction === "right" ? [top, bottom] : [left, right];
  return { back, front, low, high };
}
