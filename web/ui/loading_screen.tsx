import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { Menu } from "./menu.tsx";
import { Portrait } from "./portrait.tsx";

interface Props {
  label: string;
  /** What is going on, until there is a `problem`. */
  status?: string;
  problem: string | undefined;
  close: () => void;
}

/** Stands in for a screen that is on its way, or says why it will not come. */
export function LoadingScreen({ label, status, problem, close }: Props): VNode {
  return (
    <Menu key={problem} name="waiting dimmed" label={label}>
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

/** Fetches the code of a screen, which is called `name` if it does not come. Both fields are unset meanwhile. */
export function useLazyModule<Code>(name: string, load: () => Promise<Code>): { code?: Code; problem?: string } {
  const [outcome, setOutcome] = useState<{ code?: Code; problem?: string }>({});
  useEffect(() => {
    load().then(
      (code) => setOutcome({ code }),
      () => setOutcome({ problem: `The ${name} did not arrive. Reload the page.` }),
    );
  }, []);
  return outcome;
}
