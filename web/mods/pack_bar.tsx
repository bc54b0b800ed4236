/** The mod manager's top bar, for switching, creating, exporting, renaming and deleting packs. */
import type { VNode } from "preact";
import { Icon } from "../ui/mod.ts";
import type { ManagerPrompt, ModManager } from "./mod_manager.ts";

export function PackBar({ manager }: { manager: ModManager }): VNode {
  const active = manager.pack.value!;
  const ask = (prompt: ManagerPrompt) => (): void => void (manager.prompt.value = prompt);
  return (
    <section class="panel pack-bar" aria-label="Packs">
      <h2>Packs</h2>
      <div class="pack-choices">
        {manager.reply.value!.view.packs.map(({ id, name, modCount }) => (
          <button
            key={id}
            type="button"
            aria-pressed={id === active.id}
            data-default={id === active.id || undefined}
            onClick={() => manager.change({ type: "switchPack", pack: id })}
          >
            <span>{name}</span> <small aria-hidden>{modCount}</small>
          </button>
        ))}
        <button key="+" type="button" class="hollow" onClick={ask({ kind: "newPack" })}>
          <Icon name="plus" /> New pack
        </button>
      </div>
      <p>{active.description}</p>
      <div class="pack-actions">
        <button type="button" class="small" onClick={() => manager.exportPack()}>
          <Icon name="down" /> Export
        </button>
        {!active.bundled && (
          <>
            <button type="button" class="small" onClick={ask({ kind: "editPack" })}>Rename</button>
            <button type="button" class="small danger" onClick={ask({ kind: "deletePack" })}>Delete</button>
          </>
        )}
      </div>
    </section>
  );
}
