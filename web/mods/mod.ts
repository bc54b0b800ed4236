/** The mod manager. Only this much of it is loaded with the page. */
export { listenForDrops } from "./drops.ts";
export { ModsScreen } from "./mods_screen.tsx";
