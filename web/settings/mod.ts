export { bindingOf, type Bindings, DEFAULT_BINDINGS, isBindable, type KeySet, rebind } from "./bindings.ts";
export { loadSettings, type Settings } from "./settings.ts";
export { stored } from "./stored.ts";
