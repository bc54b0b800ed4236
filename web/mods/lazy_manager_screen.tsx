/** Fetches the mod manager's code on first use, and shows a loading screen meanwhile. */
import type { Signal } from "@preact/signals";
import type { VNode } from "preact";
import { LoadingScreen, useLazyModule } from "../ui/mod.ts";

/** What the manager needs from the page. */
export interface ManagerScreenProps {
  /** Like `fetch`, for a path under `/library/`. It adds the room's prefix and the host's key. */
  readonly request: (path: string, init?: RequestInit) => Promise<Response>;
  /** Files that wait to be installed. The screen empties the signal as it starts on them. */
  readonly dropped: Signal<readonly File[]>;
  readonly close: () => void;
}

export function LazyManagerScreen(props: ManagerScreenProps): VNode {
  const { code, problem } = useLazyModule("mod manager", () => import("./manager_screen.tsx"));
  return code
    ? <code.ManagerScreen {...props} />
    : <LoadingScreen label="Mods" problem={problem} close={props.close} />;
}
