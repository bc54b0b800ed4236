/** The mod manager. Only this much of it is loaded with the page. */
export { listenForFileDrops } from "./file_drops.ts";
export { LazyManagerScreen } from "./lazy_manager_screen.tsx";
