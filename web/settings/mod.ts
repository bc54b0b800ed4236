/** The players' settings and key bindings, and how values are saved in the browser. */
export { bindingOf, DEFAULT_BINDINGS, isBindable, rebind } from "./bindings.ts";
export { type BrowserSettings, loadSettings } from "./settings.ts";
export { storedSignal } from "./stored_signal.ts";
