import type { Signal } from "@preact/signals";
import type { FunctionComponent, VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { Menu } from "../widgets/mod.ts";

export interface ModsScreenProps {
  /** `fetch`, for a path under `/library/`, with whatever names the room and proves that this is its host. */
  readonly request: (path: string, init?: RequestInit) => Promise<Response>;
  /** Files that wait to be installed. The screen takes them out. */
  readonly dropped: Signal<readonly File[]>;
  readonly close: () => void;
}

/** Fetches the manager's code, and then shows it. */
export function ModsScreen(props: ModsScreenProps): VNode {
  const [loaded, setLoaded] = useState<{ ManagerScreen: FunctionComponent<ModsScreenProps> } | "failed">();
  useEffect(() => void import("./manager_screen.tsx").then(setLoaded, () => setLoaded("failed")), []);
  if (typeof loaded === "object") return <loaded.ManagerScreen {...props} />;
  return <Waiting problem={loaded && "The mod manager did not arrive. Reload the page."} close={props.close} />;
}

/** Stands in for the manager until it has something to show. */
export function Waiting({ problem, close }: { problem?: string; close: () => void }): VNode {
  return (
    <Menu name="mods-waiting dimmed" label="Mods">
      {problem && (
        <div class="sheet panel stack">
          <p role="alert">{problem}</p>
          <button type="button" class="primary" onClick={close}>Back</button>
        </div>
      )}
    </Menu>
  );
}
