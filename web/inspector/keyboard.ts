import type { HTMLAttributes } from "preact";
import type { Game } from "../game.ts";
import { bindingOf } from "../settings/mod.ts";
import type { InspectorStore } from "./inspector_store.ts";

const FIELDS = "input:not([type=range], [type=checkbox], [type=color]), textarea, select";
const NAVIGATION_KEYS = /^(Escape|Enter|Home|End|Page.+|Arrow.+)$/;

/**
 * Handlers that share the keyboard between the inspector and the fish. A field has every key, and another control those
 * that work it. Whatever is done with the mouse hands them back, or the next jump would press a button again.
 */
export function createKeyboardHandlers(): Pick<HTMLAttributes<HTMLElement>, "onKeyDown" | "onMouseDown" | "onChange"> {
  let usingMouse = false;
  return {
    onKeyDown(event): void {
      const target = event.target as HTMLElement;
      usingMouse = false;
      if (event.key === "Escape") target.blur();
      const presses = event.key === " " && target.matches("button, input");
      if (presses || target.matches(FIELDS) || NAVIGATION_KEYS.test(event.key)) event.stopPropagation();
    },
    onMouseDown(event): void {
      usingMouse = true;
      if (!(event.target as Element).closest("button, label.toggle")) return;
      event.preventDefault();
      (document.activeElement as HTMLElement | null)?.blur();
    },
    onChange({ target }): void {
      if (usingMouse && target instanceof HTMLElement && target.matches("select, [type=checkbox]")) target.blur();
    },
  };
}

/** P holds the round, and the comma and full stop step it, unless a fish has those keys. Returns what stops that. */
export function listenForShortcuts(game: Game, store: InspectorStore): () => void {
  const listen = (event: KeyboardEvent): void => {
    const time = store.state.time.value;
    const taken = event.ctrlKey || event.metaKey || event.altKey || (event.target as Element).matches(FIELDS);
    if (!time || taken || !/^(play|results)$/.test(game.screen.value)) return;
    if (bindingOf(game.settings.value.bindings, event.code)) return;
    if (event.key.toLowerCase() === "p" && !event.repeat) store.send({ do: "hold", held: !time.held });
    if (event.key === "," || event.key === ".") store.send({ do: "step", by: event.key === "," ? -1 : 1 });
  };
  addEventListener("keydown", listen);
  return () => removeEventListener("keydown", listen);
}
