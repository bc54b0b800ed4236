/** The host's tools on the page: news of hot reloads, and the inspector, whose code is fetched when it is first opened. */
export { InspectorShell } from "./inspector_shell.ts";
export { InspectorButton, InspectorDock } from "./lazy_dock.tsx";
export { ReloadStatus } from "./reload_status.tsx";
