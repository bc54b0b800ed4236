/** The panel in the lobby and the pause menu that lists the mods that are not running, and why. */
import type { VNode } from "preact";
import type { ModView } from "../../engine/protocol/mod.ts";

export function ModProblems({ mods }: { mods: readonly ModView[] }): VNode | null {
  const broken = mods.filter(({ state }) => state !== "running");
  if (broken.length === 0) return null;
  return (
    <section class="mod-problems" aria-labelledby="mod-problems">
      <h3 id="mod-problems">Mods that are not running</h3>
      {broken.map(({ reason }) => <span key={reason}>{reason}</span>)}
    </section>
  );
}
