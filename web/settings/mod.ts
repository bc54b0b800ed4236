export { bindingOf, DEFAULT_BINDINGS, isBindable, rebind } from "./bindings.ts";
export { loadSettings, type Settings } from "./settings.ts";
export { stored } from "./stored.ts";
