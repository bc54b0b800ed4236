/** The mod manager's screen: packs, mods and their settings. This is the entry of the manager's lazily loaded code. */
import { useSignalEffect } from "@preact/signals";
import type { VNode } from "preact";
import { useEffect, useMemo } from "preact/hooks";
import { LoadingScreen, Menu } from "../ui/mod.ts";
import type { ManagerScreenProps } from "./lazy_manager_screen.tsx";
import { ModList } from "./mod_list.tsx";
import { ModManager } from "./mod_manager.ts";
import { PackBar } from "./pack_bar.tsx";
import { ProblemList } from "./problem_list.tsx";
import { Prompts } from "./prompts.tsx";

/** Every change is saved at once. */
export function ManagerScreen({ request, dropped, close }: ManagerScreenProps): VNode {
  const manager = useMemo(() => new ModManager(request), []);
  useEffect(() => {
    // The command line may have changed something while the player was in a terminal.
    const refresh = (): void => void manager.refresh();
    refresh();
    addEventListener("focus", refresh);
    return () => removeEventListener("focus", refresh);
  }, []);
  useSignalEffect(() => {
    const files = dropped.value;
    if (files.length === 0) return;
    dropped.value = [];
    void manager.install(files);
  });

  const { text, failed } = manager.status.value;
  const view = manager.reply.value?.view;
  if (!view) return <LoadingScreen label="Mods" problem={failed ? text : undefined} close={close} />;
  return (
    <Menu name="mods dimmed" label="Mods">
      {/* Disabled controls are out of reach of the arrows and gamepads too, which inert ones would not be. */}
      <fieldset class="sheet" disabled={manager.prompt.value !== null}>
        <PackBar manager={manager} />
        <ProblemList label="Warnings" texts={view.warnings} />
        <ModList manager={manager} />
        <footer>
          <p role="status" class={failed ? "failed" : undefined}>{text || "Changes apply at the next round."}</p>
          <button type="button" class="primary" onClick={() => manager.idle().then(close)}>Done</button>
        </footer>
      </fieldset>
      <Prompts manager={manager} />
    </Menu>
  );
}
