/** Shows the inspector while it is open, and fetches its code the first time. */
import type { FunctionComponent, VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { InspectorContext } from "./inspector_context.ts";

export function InspectorDock({ game }: { game: InspectorContext }): VNode | null {
  const [loaded, setLoaded] = useState<{ Dock: FunctionComponent<{ game: InspectorContext }> }>();
  const open = game.inspector.open.value;
  useEffect(() => {
    if (!open || loaded) return;
    import("./dock.tsx").then(setLoaded, () => {
      game.inspector.toggle();
      game.session.notify({ title: "Cannot load the inspector", text: "Reload the page, and try again." });
    });
  }, [open]);
  return open && loaded ? <loaded.Dock game={game} /> : null;
}
