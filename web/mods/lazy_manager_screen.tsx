import type { Signal } from "@preact/signals";
import type { VNode } from "preact";
import { LoadingScreen, useLazyModule } from "../ui/mod.ts";

/** What the manager needs from the page. */
export interface ManagerScreenProps {
  /** `fetch`, for a path under `/library/`, with whatever names the room and proves that this is its host. */
  readonly request: (path: string, init?: RequestInit) => Promise<Response>;
  /** Files that wait to be installed. The screen takes them out. */
  readonly dropped: Signal<readonly File[]>;
  readonly close: () => void;
}

/** Fetches the manager's code, and then shows it. */
export function LazyManagerScreen(props: ManagerScreenProps): VNode {
  const { code, problem } = useLazyModule("mod manager", () => import("./manager_screen.tsx"));
  return code
    ? <code.ManagerScreen {...props} />
    : <LoadingScreen label="Mods" problem={problem} close={props.close} />;
}
