/** Saving replays and watching them. The viewer itself is fetched when it is first needed. */
export { isReplay, SaveReplay, WatchReplay, WatchRound } from "./buttons.tsx";
export { ReplayScreen } from "./replay_screen.tsx";
