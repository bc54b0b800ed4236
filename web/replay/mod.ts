/** Saving replays and watching them. The viewer itself is fetched when it is first needed. */
export { isReplayFile, OpenReplayButton, SaveReplayButton, WatchRoundButton } from "./buttons.tsx";
export { ReplayScreen } from "./lazy_viewer.tsx";
export type { ReplayContext } from "./replay_context.ts";
