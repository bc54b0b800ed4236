/** The host's tools on the page: news of hot reloads, and the inspector, whose code is fetched when it is first opened. */
export { Inspection } from "./inspection.ts";
export { InspectorButton, InspectorDock } from "./launcher.tsx";
export { ReloadNews } from "./reload_news.tsx";
