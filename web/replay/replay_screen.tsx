import type { FunctionComponent, VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { Game } from "../game.ts";
import type { ViewerProps } from "./viewer.tsx";
import { Waiting } from "./waiting.tsx";

/** Fetches the viewer's code, and then shows the game's replay in it. */
export function ReplayScreen({ game }: { game: Game }): VNode {
  const [code, setCode] = useState<{ Viewer: FunctionComponent<ViewerProps> } | Error>();
  useEffect(() => {
    import("./viewer.tsx").then(setCode, () => setCode(new Error("The viewer did not arrive. Reload the page.")));
  }, []);
  const file = game.replay.value;
  const close = (): void => game.back();
  if (!file || !code || code instanceof Error) return <Waiting problem={(code as Error)?.message} close={close} />;
  return <code.Viewer key={file} file={file} sound={game.sound} close={close} />;
}
