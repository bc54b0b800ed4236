/** Hot reload: watches the files of mods and maps, and loads saved changes into the running rounds. */
export { HotReload } from "./hot_reload.ts";
export { ReloadNotifier } from "./reload_notifier.ts";
