/** The dialog that asks for the name and description of a new pack, or of the active one. */
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { MAX_PACK_NAME } from "../../engine/protocol/library.ts";
import { Dialog } from "./dialog.tsx";
import type { ModManager } from "./mod_manager.ts";

const MAX_DESCRIPTION = 200;

/** The dialog stays open, and shows the error, if the server rejects the change. */
export function PackPrompt(
  { manager, close, isNew }: { manager: ModManager; close: () => void; isNew: boolean },
): VNode {
  const active = manager.pack.value!;
  const [name, setName] = useState(isNew ? "" : active.name);
  const [description, setDescription] = useState(isNew ? "" : active.description);
  const [empty, setEmpty] = useState(false);
  const [error, setError] = useState<string>();
  async function run(): Promise<void> {
    if (name.trim() === "") return setError("Give the pack a name.");
    const labels = { name, description };
    const reason = await manager.change(
      isNew ? { type: "createPack", ...labels, empty } : { type: "describePack", ...labels },
    );
    if (reason === undefined) close();
    else setError(reason);
  }
  const start = (label: string, choice: boolean): VNode => (
    <button
      type="button"
      class="small"
      aria-pressed={empty === choice}
      onClick={() => setEmpty(choice)}
    >
      {label}
    </button>
  );
  return (
    <Dialog title={isNew ? "New pack" : "Rename pack"} close={close} action={{ label: isNew ? "Create" : "Save", run }}>
      <TextField label="Name" maxLength={MAX_PACK_NAME} value={name} set={setName} />
      <TextField label="Description" maxLength={MAX_DESCRIPTION} value={description} set={setDescription} />
      {isNew && (
        <div class="choices" role="group" aria-label="Start with">
          {start(`Copy of ${active.name}`, false)}
          {start("No mods", true)}
        </div>
      )}
      {error && <p class="failed" role="alert">{error}</p>}
    </Dialog>
  );
}

function TextField(
  { label, maxLength, value, set }: { label: string; maxLength: number; value: string; set: (value: string) => void },
): VNode {
  return (
    <label>
      {label}
      <input type="text" maxLength={maxLength} value={value} onInput={(event) => set(event.currentTarget.value)} />
    </label>
  );
}
