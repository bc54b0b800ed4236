/** The server's side of the inspector, with which the host views, edits, pauses and rewinds a running round. */
export { Inspector } from "./inspector.ts";
export type { InspectorTarget } from "./inspector_target.ts";
export { excerptInFiles, excerptInMod } from "./source_excerpt.ts";
