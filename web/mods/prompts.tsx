/** The mod manager's dialogs: confirming a change to a mod or a pack, and reporting an installation. */
import type { VNode } from "preact";
import type { LibraryChange, ModListing } from "../../engine/protocol/library.ts";
import { Dialog } from "./dialog.tsx";
import { ModImage } from "./mod_image.tsx";
import type { ManagerPrompt, ModManager } from "./mod_manager.ts";
import { PackPrompt } from "./pack_prompt.tsx";
import { ProblemList } from "./problem_list.tsx";

interface Props {
  manager: ModManager;
  close: () => void;
  /** Returns a handler that closes the dialog and sends a change. */
  commit: (change: LibraryChange) => () => void;
}

/** Shows the dialog for `manager.prompt`, if there is one. */
export function Prompts({ manager }: { manager: ModManager }): VNode | null {
  const prompt = manager.prompt.value;
  const close = (): void => void (manager.prompt.value = null);
  const commit = (change: LibraryChange) => (): void => {
    close();
    void manager.change(change);
  };
  const props = { manager, close, commit };
  switch (prompt?.kind) {
    case undefined:
      return null;
    case "enable":
      return <EnablePrompt {...props} mod={prompt.mod} />;
    case "disable":
    case "remove":
      return <DisableOrRemovePrompt {...props} type={prompt.kind} mod={prompt.mod} />;
    case "newPack":
    case "editPack":
      return <PackPrompt manager={manager} close={close} isNew={prompt.kind === "newPack"} />;
    case "deletePack":
      return <DeletePackPrompt {...props} />;
    case "installed":
      return <InstallReport {...props} {...prompt} />;
  }
}

function EnablePrompt({ manager, close, commit, mod }: Props & { mod: ModListing }): VNode {
  const { needs, displaces, conflicts, obstacles } = mod.plan;
  if (obstacles.length > 0) {
    return (
      <Dialog title={`${mod.name} cannot be enabled`} close={close}>
        <ProblemList texts={obstacles} />
      </Dialog>
    );
  }
  const label = displaces.length > 0 ? "Swap" : needs.length > 1 ? "Enable all" : "Enable both";
  const run = commit({ type: "enable", mod: mod.id, displace: displaces.length > 0 });
  return (
    <Dialog title={`Enable ${mod.name}?`} close={close} action={{ label, run }}>
      <ModChips manager={manager} ids={needs} intro="What it needs will be enabled too:" />
      <ProblemList texts={conflicts} />
      <ModChips manager={manager} ids={displaces} intro="To make way, this disables:" />
    </Dialog>
  );
}

function DisableOrRemovePrompt(
  { manager, close, commit, type, mod }: Props & { type: "disable" | "remove"; mod: ModListing },
): VNode {
  const verb = type === "remove" ? "Remove" : "Disable";
  const action = { label: verb, danger: type === "remove", run: commit({ type, mod: mod.id }) };
  return (
    <Dialog title={`${verb} ${mod.name}?`} close={close} action={action}>
      {type === "remove" && (
        <p>It leaves all of your packs. Its settings and what it has saved are kept, in case it comes back.</p>
      )}
      <ModChips manager={manager} ids={mod.dependants} intro="Whatever needs it will be disabled:" />
    </Dialog>
  );
}

function DeletePackPrompt({ manager, close, commit }: Props): VNode {
  const { id, name } = manager.pack.value!;
  const action = { label: "Delete", danger: true, run: commit({ type: "deletePack", pack: id }) };
  return (
    <Dialog title={`Delete ${name}?`} close={close} action={action}>
      <p>Its list of mods and its settings will be gone. The mods stay installed.</p>
    </Dialog>
  );
}

function InstallReport(
  { manager, close, commit, outcome, failures }: Props & Extract<ManagerPrompt, { kind: "installed" }>,
): VNode {
  const fresh = outcome.mods.flatMap((id) => manager.mod(id) ?? []).filter(({ enabled }) => !enabled);
  // When a zip holds one mod and its dependencies, offer to enable that one mod.
  const mains = fresh.filter(({ id }) => !fresh.some(({ plan }) => plan.needs.includes(id)));
  const main = mains.length === 1 && mains[0].plan.obstacles.length === 0 ? mains[0] : undefined;
  let action;
  if (outcome.pack === null && main) {
    const run = (): void => {
      close();
      manager.chosen.value = main.id;
      manager.enable(main);
    };
    action = { label: "Enable it", run };
  } else if (outcome.pack !== null && outcome.pack !== manager.pack.value?.id) {
    action = { label: "Switch to it", run: commit({ type: "switchPack", pack: outcome.pack }) };
  }
  const title = outcome.notes.length > 0 ? "Installed" : "Not installed";
  return (
    <Dialog key={outcome} title={title} close={close} action={action} dismissLabel={action ? "Not now" : "OK"}>
      <ModChips manager={manager} ids={outcome.mods} />
      {outcome.notes.length > 0 && (
        <ul class="prose">{outcome.notes.map((note, index) => <li key={index}>{note}</li>)}</ul>
      )}
      <ProblemList texts={[...failures, ...outcome.warnings]} />
    </Dialog>
  );
}

function ModChips(
  { manager, ids, intro }: { manager: ModManager; ids: readonly string[]; intro?: string },
): VNode | null {
  if (ids.length === 0) return null;
  return (
    <>
      {intro && <p>{intro}</p>}
      <ul class="mod-chips">
        {ids.map((id) => (
          <li key={id}>
            <ModImage image={manager.mod(id)?.icon} revision={manager.mod(id)?.revision ?? ""} />
            <bdi>{manager.nameOf(id)}</bdi>
          </li>
        ))}
      </ul>
    </>
  );
}
