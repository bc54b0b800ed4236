import type { FunctionComponent, VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { Game } from "../game.ts";
import { Key } from "../widgets/mod.ts";
import { INSPECTOR_KEY } from "./inspection.ts";

/** The inspector, while it is open. */
export function InspectorDock({ game }: { game: Game }): VNode | null {
  const [loaded, setLoaded] = useState<{ Dock: FunctionComponent<{ game: Game }> }>();
  const open = game.inspection.open.value;
  useEffect(() => {
    if (!open || loaded) return;
    import("./dock.tsx").then(setLoaded, () => {
      game.inspection.toggle();
      game.session.notify({ title: "The inspector did not arrive", text: "Reload the page, and try again." });
    });
  }, [open]);
  return open && loaded ? <loaded.Dock game={game} /> : null;
}

/** The pause menu's way to the inspector. It goes back to the game, which is played beside it. */
export function InspectorButton({ game }: { game: Game }): VNode | null {
  if (!game.session.isHost.value) return null;
  const toggle = (): void => {
    game.inspection.toggle();
    game.back();
  };
  return (
    <button type="button" aria-keyshortcuts={INSPECTOR_KEY} onClick={toggle}>
      {game.inspection.open.value ? "Close inspector" : "Inspector"}
      {!game.touching.value && <Key label={INSPECTOR_KEY} />}
    </button>
  );
}
