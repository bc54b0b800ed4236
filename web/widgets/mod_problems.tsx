import type { VNode } from "preact";
import type { ModView } from "../../engine/protocol/mod.ts";

/** The mods that are not running, and why. */
export function ModProblems({ mods }: { mods: readonly ModView[] }): VNode | null {
  const broken = mods.filter(({ state }) => state !== "running");
  if (broken.length === 0) return null;
  return (
    <ul class="mod-problems" aria-label="Mods that are not running">
      {broken.map(({ id, state, reason }, index) => (
        <li key={index}>
          <strong>Mod “{id}” was {state}</strong>
          <span>{reason}</span>
        </li>
      ))}
    </ul>
  );
}
