/** The mod manager. These exports load with the page, and the rest is fetched when the manager is first opened. */
export { listenForFileDrops } from "./file_drops.ts";
export { LazyManagerScreen } from "./lazy_manager_screen.tsx";
