/** Fetches the replay viewer's code on first use, and shows a loading screen meanwhile. */
import type { VNode } from "preact";
import { LoadingScreen, useLazyModule } from "../ui/mod.ts";
import type { ReplayContext } from "./replay_context.ts";

export function ReplayScreen({ game }: { game: ReplayContext }): VNode {
  const { code, problem } = useLazyModule("replay viewer", () => import("./viewer.tsx"));
  const file = game.replay.value;
  const close = (): void => game.back();
  if (!file || !code) return <OpeningScreen problem={problem} close={close} />;
  return <code.Viewer key={file} file={file} sound={game.sound} close={close} />;
}

/** Shown while a replay is being opened, or with the `problem` if it cannot be. */
export function OpeningScreen(props: { problem: string | undefined; close: () => void }): VNode {
  return <LoadingScreen label="Replay" status="Opening the replay…" {...props} />;
}
