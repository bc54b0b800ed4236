/** The placeholder for a screen that is still loading, and a hook that fetches a screen's code. */
import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { Menu } from "./menu.tsx";
import { Portrait } from "./portrait.tsx";

interface Props {
  label: string;
  /** What is being loaded. A `problem` replaces it. */
  status?: string;
  problem: string | undefined;
  close: () => void;
}

/** Shows `status` while loading, or `problem` and a Back button if loading failed. */
export function LoadingScreen({ label, status, problem, close }: Props): VNode {
  return (
    <Menu key={problem} name="loading-screen dimmed" label={label}>
      {problem === undefined ? <p class="outlined" role="status">{status}</p> : (
        <div class="sheet panel stack">
          <Portrait look={{ species: 0, color: 0 }} mood="dead" />
          <p role="alert">{problem}</p>
          <button type="button" class="primary" data-default onClick={close}>Back</button>
        </div>
      )}
    </Menu>
  );
}

/** Calls `load` once. Both fields are unset until it settles. `name` is used in the error message. */
export function useLazyModule<Code>(name: string, load: () => Promise<Code>): { code?: Code; problem?: string } {
  const [outcome, setOutcome] = useState<{ code?: Code; problem?: string }>({});
  useEffect(() => {
    load().then(
      (code) => setOutcome({ code }),
      () => setOutcome({ problem: `Cannot load the ${name}. Reload the page, and try again.` }),
    );
  }, []);
  return outcome;
}
