/** The names of the page's screens. The current one decides what is shown, and what keys and buttons do. */

/** A screen that this page opens over whatever the room is doing. */
export type OverlayName = "pause" | "settings" | "room" | "mods" | "replay";

/** Any screen. Those that are not overlays follow from the state of the connection and the room. */
export type ScreenName = "title" | "lobby" | "play" | "results" | "error" | OverlayName;
