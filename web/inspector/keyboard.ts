/** The inspector's keyboard shortcuts, and the rules for which keys go to the inspector and which to the fish. */
import type { HTMLAttributes } from "preact";
import { bindingOf } from "../settings/mod.ts";
import type { InspectorContext } from "./inspector_context.ts";
import type { InspectorStore } from "./inspector_store.ts";

const FIELDS = "input:not([type=range], [type=checkbox], [type=color]), textarea, select";
const NAVIGATION_KEYS = /^(Escape|Enter|Home|End|Page.+|Arrow.+)$/;

/**
 * Event handlers for the inspector's root element. A focused text field or select keeps every key, and any other
 * control keeps the keys that operate it. Using a button, checkbox or select with the mouse leaves it unfocused, or the
 * next jump with Space would press it again.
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

/**
 * P pauses the round, and the comma and full stop step it, unless those keys are bound to a fish. Returns a function
 * that removes the listener.
 */
export function listenForShortcuts(game: InspectorContext, store: InspectorStore): () => void {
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
