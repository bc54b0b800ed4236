/** Reads and presses the widgets in a simulation's frame. */
import assert from "node:assert/strict";
import type { Simulation } from "../../engine/game/mod.ts";
import type { WidgetView } from "../../engine/protocol/mod.ts";

function flatten(widget: WidgetView): WidgetView[] {
  return [widget, ..."children" in widget ? widget.children.flatMap(flatten) : []];
}

/** The widgets that a seat sees, or with no seat all of them, parents first. */
export function widgetsOf(simulation: Simulation, seat?: number) {
  const panels = simulation.frame().widgets ?? [];
  return panels.flatMap((panel) => seat === undefined || (panel.seat ?? seat) === seat ? flatten(panel.root) : []);
}

/** The texts on the widgets that a seat sees. */
export function widgetTexts(simulation: Simulation, seat?: number) {
  return widgetsOf(simulation, seat).flatMap((it) => ("text" in it ? it.text : "label" in it && it.label) || []);
}

/** Plays one tick, in which a seat presses the button that it sees with this label. */
export function press(simulation: Simulation, seat: number, label: string) {
  const button = widgetsOf(simulation, seat).find((it) => it.kind === "button" && it.label === label);
  assert.ok(button, `seat ${seat} sees no button "${label}"`);
  simulation.step([], [{ seat, widget: button.id }]);
}
