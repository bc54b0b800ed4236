import type { VNode } from "preact";
import { Menu, Portrait } from "../widgets/mod.ts";

/** Stands in for a replay that is being opened, or cannot be. */
export function Waiting({ problem, close }: { problem?: string; close: () => void }): VNode {
  return (
    <Menu key={problem} name="replay-waiting dimmed" label="Replay">
      {problem === undefined
        ? <p class="outlined" role="status">Opening the replay…</p>
        : (
          <div class="sheet panel stack">
            <Portrait look={{ species: 0, color: 0 }} mood="dead" />
            <p role="alert">{problem}</p>
            <button type="button" class="primary" data-default onClick={close}>Back</button>
          </div>
        )}
    </Menu>
  );
}
