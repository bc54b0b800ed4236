import { useSignalEffect } from "@preact/signals";
import type { VNode } from "preact";
import { useEffect, useMemo } from "preact/hooks";
import { Menu, Waiting } from "../widgets/mod.ts";
import { Manager } from "./manager.ts";
import { ModList } from "./mod_list.tsx";
import type { ModsScreenProps } from "./mods_screen.tsx";
import { PackBar } from "./pack_bar.tsx";
import { Problems } from "./problems.tsx";
import { Prompts } from "./prompts.tsx";

/** Packs, mods and their settings. Every change is saved at once. */
export function ManagerScreen({ request, dropped, close }: ModsScreenProps): VNode {
  const manager = useMemo(() => new Manager(request), []);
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
  if (!view) return <Waiting label="Mods" problem={failed ? text : undefined} close={close} />;
  return (
    <Menu name="mods dimmed" label="Mods">
      {/* Disabled controls are out of reach of the arrows and gamepads too, which inert ones would not be. */}
      <fieldset class="sheet" disabled={manager.prompt.value !== null}>
        <PackBar manager={manager} />
        <Problems label="Warnings" texts={view.warnings} />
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
