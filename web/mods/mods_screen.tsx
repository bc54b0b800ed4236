import type { Signal } from "@preact/signals";
import type { VNode } from "preact";
import { useScreenCode, Waiting } from "../widgets/mod.ts";

/** What the manager needs from the page. */
export interface ModsScreenProps {
  /** `fetch`, for a path under `/library/`, with whatever names the room and proves that this is its host. */
  readonly request: (path: string, init?: RequestInit) => Promise<Response>;
  /** Files that wait to be installed. The screen takes them out. */
  readonly dropped: Signal<readonly File[]>;
  readonly close: () => void;
}

/** Fetches the manager's code, and then shows it. */
export function ModsScreen(props: ModsScreenProps): VNode {
  const { code, problem } = useScreenCode("mod manager", () => import("./manager_screen.tsx"));
  return code ? <code.ManagerScreen {...props} /> : <Waiting label="Mods" problem={problem} close={props.close} />;
}
