/** The modder's tools in a running server: hot reload, and the host's inspector. */
export { HotReload } from "../hot_reload/hot_reload.ts";
export { Inspector } from "./inspector.ts";
