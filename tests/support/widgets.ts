import assert from "node:assert/strict";
import type { Simulation } from "../../engine/game/mod.ts";
import type { WidgetView } from "../../engine/protocol/mod.ts";

function flatten(widget: WidgetView): WidgetView[] {
  return [widget, ..."children" in widget ? widget.children.flatMap(flatten) : []];
}

/** The widgets that a seat sees, or with no seat all of them, parents first. */
export function widgetsOf(match: Simulation, seat?: number) {
  const panels = match.frame().widgets ?? [];
  return panels.flatMap((panel) => seat === undefined || (panel.seat ?? seat) === seat ? flatten(panel.root) : []);
}

/** The words on the widgets that a seat sees. */
export function widgetTexts(match: Simulation, seat?: number) {
  return widgetsOf(match, seat).flatMap((it) => ("text" in it ? it.text : "label" in it && it.label) || []);
}

/** Plays one tick, in which a seat presses the button that it sees with this label. */
export function press(match: Simulation, seat: number, label: string) {
  const button = widgetsOf(match, seat).find((it) => it.kind === "button" && it.label === label);
  assert.ok(button, `seat ${seat} sees no button "${label}"`);
  match.step([], [{ seat, widget: button.id }]);
}
