/** Turns a scenario's `press` inputs into presses of mods' on-screen buttons. */
import type { Simulation } from "../../engine/game/mod.ts";
import type { ButtonView, WidgetPress, WidgetView } from "../../engine/protocol/widgets.ts";
import { didYouMean, quote } from "../../engine/text/mod.ts";
import type { CheckedScenario } from "./scenario.ts";

const MAX_WARNINGS = 20;

/** Finds each button by its label, among those that the player can see. */
export class WidgetPressResolver {
  /** Warnings about presses whose button was missing or disabled. */
  readonly warnings: string[] = [];
  readonly #byTick: ReadonlyMap<number, CheckedScenario["inputs"]>;
  readonly #label: string;

  constructor({ inputs, players }: CheckedScenario, label: string) {
    this.#byTick = Map.groupBy(inputs.filter(({ press, player }) => press && !players[player].bot), ({ tick }) => tick);
    this.#label = label;
  }

  /** The presses for the tick that the match is about to play. */
  pressesAt(tick: number, match: Simulation): WidgetPress[] {
    const inputs = this.#byTick.get(tick);
    if (!inputs) return [];
    const panels = match.frame().widgets ?? [];
    return inputs.flatMap(({ player, press = "" }) => {
      const shown = panels.filter(({ seat }) => (seat ?? player) === player).flatMap(({ root }) => buttonsIn(root));
      const button = shown.find(({ label, disabled }) => label === press && !disabled);
      if (button) return { seat: player, widget: button.id };
      const labels = shown.map(({ label }) => label);
      const why = labels.includes(press) ? "it is disabled." : `there is no such button.${didYouMean(press, labels)}`;
      const warning = `${this.#label}: player ${player} cannot press ${quote(press)} at tick ${tick}: ${why}`;
      if (this.warnings.length < MAX_WARNINGS) this.warnings.push(warning);
      return [];
    });
  }
}

function buttonsIn(widget: WidgetView): ButtonView[] {
  return widget.kind === "button" ? [widget] : "children" in widget ? widget.children.flatMap(buttonsIn) : [];
}
