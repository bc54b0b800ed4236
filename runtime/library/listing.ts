/** Builds the list of mods that the mod manager and `mod list` show. */
import { createHash } from "node:crypto";
import type { ModListing, RelationView, SettingView } from "../../engine/protocol/library.ts";
import { type Manifest, satisfies } from "../mods/mod.ts";
import type { AvailableMod, AvailableMods } from "./catalog.ts";
import { type Pack, settingsFor } from "./pack.ts";
import { predictLoadProblems } from "./selection.ts";
import type { EnabledMods } from "./enabled_mods.ts";

/** Every mod that is available or listed in the pack, in order of id. */
export function listMods(enabledMods: EnabledMods): ModListing[] {
  const { available, pack, enabled } = enabledMods;
  const problems = predictLoadProblems(enabledMods);
  return [...new Set([...available.keys(), ...enabled])].sort().map((id) => {
    const mod = available.get(id);
    const manifest = mod?.manifest;
    return {
      id,
      origin: mod?.origin ?? "missing",
      revision: mod ? revisionOf(mod) : "",
      name: manifest?.name ?? id,
      version: manifest?.version ?? null,
      description: manifest?.description ?? "",
      authors: manifest?.authors ?? [],
      license: manifest?.license ?? null,
      icon: manifest?.icon === undefined ? null : `${id}:${manifest.icon}`,
      relations: manifest ? relationsOf(manifest, available) : [],
      settings: manifest ? settingViews(manifest, pack) : [],
      enabled: enabled.has(id),
      pinned: enabledMods.pinned.has(id),
      outOfRange: enabledMods.isOutOfRange(id),
      problem: problems.get(id) ?? null,
      plan: enabledMods.planToEnable(id),
      dependants: enabledMods.dependantsOf(id),
    };
  });
}

function revisionOf({ folder, manifest }: AvailableMod): string {
  return createHash("sha256").update(`${folder} ${manifest?.version}`).digest("hex").slice(0, 12);
}

function relationsOf(manifest: Manifest, available: AvailableMods): RelationView[] {
  const { dependencies: needs, optionalDependencies: optional, conflicts } = manifest;
  return ([["needs", needs], ["optional", optional], ["conflicts", conflicts]] as const).flatMap(([kind, ranges]) =>
    Object.entries(ranges).map(([id, range]) => {
      const version = available.get(id)?.manifest?.version;
      return { kind, id, range, found: version === undefined ? null : { version, fits: satisfies(version, range) } };
    })
  );
}

function settingViews(manifest: Manifest, pack: Pack): SettingView[] {
  const values = settingsFor(pack, manifest);
  return Object.entries(manifest.settings).map(([name, it]) => ({ ...it, name, value: values[name] }) as SettingView);
}
