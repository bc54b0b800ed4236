import type { Game } from "../game.ts";
import { bindingOf } from "../settings/mod.ts";
import type { Probe } from "./probe.ts";

const FIELDS = "input:not([type=range], [type=checkbox], [type=color]), textarea, select";

/** While the focus is in the inspector, it has the keys that work controls, and a field has them all. */
export function keepKeysFromGame(event: KeyboardEvent): void {
  const target = event.target as HTMLElement;
  if (event.key === "Escape") target.blur();
  if (target.matches(FIELDS) || /^(Escape|Enter| |Home|End|Page.+|Arrow.+)$/.test(event.key)) event.stopPropagation();
}

/** A click on a button hands the keys back to the fish. Otherwise its next jump would press that button again. */
export function keepFocusInGame(event: MouseEvent): void {
  if (!(event.target as Element).closest("button, label.toggle")) return;
  event.preventDefault();
  (document.activeElement as HTMLElement | null)?.blur();
}

/** P holds the round, and the comma and full stop step it, unless a fish has those keys. Returns what stops that. */
export function listenForShortcuts(game: Game, probe: Probe): () => void {
  const listen = (event: KeyboardEvent): void => {
    const time = probe.state.time.value;
    const taken = event.ctrlKey || event.metaKey || event.altKey || (event.target as Element).matches(FIELDS);
    if (!time || taken || !/^(play|results)$/.test(game.screen.value)) return;
    if (bindingOf(game.settings.value.bindings, event.code)) return;
    if (event.key.toLowerCase() === "p" && !event.repeat) probe.ask({ do: "hold", held: !time.held });
    if (event.key === "," || event.key === ".") probe.ask({ do: "step", by: event.key === "," ? -1 : 1 });
  };
  addEventListener("keydown", listen);
  return () => removeEventListener("keydown", listen);
}
