/**
 * The host's tools on the page: hot reload status, and the inspector, whose code is fetched when it is first opened.
 */
export type { InspectorContext } from "./inspector_context.ts";
export { INSPECTOR_KEY, InspectorShell } from "./inspector_shell.ts";
export { InspectorDock } from "./lazy_dock.tsx";
export { ReloadStatus } from "./reload_status.tsx";
