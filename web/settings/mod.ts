export { bindingOf, DEFAULT_BINDINGS, isBindable, rebind } from "./bindings.ts";
export { type BrowserSettings, loadSettings } from "./settings.ts";
export { storedSignal } from "./stored_signal.ts";
