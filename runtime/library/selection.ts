/** Works out which mod folders and settings a room loads for its pack, and which mods cannot load. */
import type { ModView } from "../../engine/protocol/mod.ts";
import { plainText, quote, quoteAll } from "../../engine/text/mod.ts";
import { planLoadOrder } from "../mods/mod.ts";
import { type PackSettingValues, settingsFor } from "./pack.ts";
import type { EnabledMods } from "./enabled_mods.ts";

/** What a room should play next. */
export interface ModSelection {
  /** The mods to load, bundled ones included. */
  readonly folders: readonly string[];
  /** Changes when the mods must be loaded again. A change of settings alone leaves it as it is. */
  readonly key: string;
  /** By mod, with a value of the right type for each of its settings. */
  readonly settings: Readonly<Record<string, PackSettingValues>>;
  /** Mods that the pack lists, and that are not among the `folders`. */
  readonly refused: readonly ModView[];
  readonly warnings: readonly string[];
}

/** `named` are the `--mods` folders. All of them are included, so that the loader can refuse two that share an id. */
export function select(enabledMods: EnabledMods, named: readonly string[]): ModSelection {
  const { available, pack, enabled } = enabledMods;
  const problems = unavailable(enabledMods);
  const chosen = [...enabled].filter((id) => !problems.has(id)).map((id) => available.get(id)!);
  const folders = [...new Set([...chosen.map(({ folder }) => folder), ...named])];
  const warnings: string[] = [];
  const manifests = chosen.flatMap(({ manifest }) => manifest ?? []);
  return {
    folders,
    key: JSON.stringify(folders),
    settings: Object.fromEntries(manifests.map((manifest) => [manifest.id, settingsFor(pack, manifest, warnings)])),
    refused: Array.from(problems, ([id, problem]) => ({ id, state: "refused", reason: cannotLoad(id, problem) })),
    warnings,
  };
}

/**
 * Why each mod will fail to load, as far as the manifests show. A disabled mod is included only if it is unreadable.
 */
export function predictLoadProblems(enabledMods: EnabledMods): Map<string, string> {
  const problems = unavailable(enabledMods);
  for (const { id, problem } of enabledMods.available.values()) if (problem !== undefined) problems.set(id, problem);
  const manifests = [...enabledMods.enabled].flatMap((id) => enabledMods.available.get(id)?.manifest ?? []);
  const order = planLoadOrder(new Map(manifests.map((it) => [it.id, it])), new Set(problems.keys()));
  for (const { id } of manifests) {
    if (problems.has(id)) continue;
    const { obstacles, needs, conflicts } = enabledMods.planToEnable(id);
    // The loader finds the same problems, but it sees only the enabled mods, so it cannot say how to fix them.
    const off = quoteAll(needs.filter((other) => !enabledMods.enabled.has(other)));
    if (obstacles.length > 0) problems.set(id, obstacles.join(" "));
    else if (off) {
      problems.set(id, `it needs ${off}, which the pack leaves out. Enable "${id}" again to add what it needs.`);
    } else if (order.problems.has(id)) problems.set(id, order.problems.get(id)!);
    else if (conflicts.some((conflict) => conflict.startsWith(`"${id}"`))) {
      problems.set(id, `${conflicts.join(" ")} Disable one of them.`);
    }
  }
  return new Map(Array.from(problems, ([id, problem]) => [id, cannotLoad(id, problem)]));
}

/** The enabled mods that are missing, or whose version is outside the pack's range, with a message for each. */
function unavailable(enabledMods: EnabledMods): Map<string, string> {
  const { available, pack } = enabledMods;
  const problems = new Map<string, string>();
  for (const id of enabledMods.enabled) {
    const request = `the pack ${quote(pack.name)} asks for version ${pack.mods[id]}`;
    if (!available.has(id)) problems.set(id, `${request}, but the mod is not installed. Install it, or disable it.`);
    else if (enabledMods.isOutOfRange(id)) {
      const { version } = available.get(id)!.manifest!;
      problems.set(
        id,
        `${request}, but you have ${version}. Install one that fits, or enable it again to accept yours.`,
      );
    }
  }
  return problems;
}

function cannotLoad(id: string, problem: string): string {
  return plainText(`Cannot load mod ${quote(id)}: ${problem}`);
}
