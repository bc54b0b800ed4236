import type { VNode } from "preact";
import type { Game } from "../game.ts";
import { LoadingScreen, useLazyModule } from "../ui/mod.ts";

/** Fetches the viewer's code, and then shows the game's replay in it. */
export function ReplayScreen({ game }: { game: Game }): VNode {
  const { code, problem } = useLazyModule("viewer", () => import("./viewer.tsx"));
  const file = game.replay.value;
  const close = (): void => game.back();
  if (!file || !code) return <OpeningScreen problem={problem} close={close} />;
  return <code.Viewer key={file} file={file} sound={game.sound} close={close} />;
}

/** Stands in for a replay that is being opened, or cannot be. */
export function OpeningScreen(props: { problem: string | undefined; close: () => void }): VNode {
  return <LoadingScreen label="Replay" status="Opening the replay…" {...props} />;
}
