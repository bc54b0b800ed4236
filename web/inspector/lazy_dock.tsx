import type { FunctionComponent, VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { Game } from "../game.ts";
import { Key } from "../ui/mod.ts";
import { INSPECTOR_KEY } from "./inspector_shell.ts";

/** The inspector, while it is open. */
export function InspectorDock({ game }: { game: Game }): VNode | null {
  const [loaded, setLoaded] = useState<{ Dock: FunctionComponent<{ game: Game }> }>();
  const open = game.inspector.open.value;
  useEffect(() => {
    if (!open || loaded) return;
    import("./dock.tsx").then(setLoaded, () => {
      game.inspector.toggle();
      game.session.notify({ title: "The inspector did not arrive", text: "Reload the page, and try again." });
    });
  }, [open]);
  return open && loaded ? <loaded.Dock game={game} /> : null;
}

/** The pause menu's way to the inspector. It goes back to the game, which is played beside it. */
export function InspectorButton({ game }: { game: Game }): VNode | null {
  if (!game.session.isHost.value) return null;
  const toggle = (): void => {
    game.inspector.toggle();
    game.back();
  };
  return (
    <button type="button" aria-keyshortcuts={INSPECTOR_KEY} onClick={toggle}>
      {game.inspector.open.value ? "Close inspector" : "Inspector"}
      {!game.usingTouch.value && <Key label={INSPECTOR_KEY} />}
    </button>
  );
}
