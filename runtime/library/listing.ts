import { createHash } from "node:crypto";
import type { ModListing, RelationView, SettingView } from "../../engine/protocol/library.ts";
import { type Manifest, satisfies } from "../mods/mod.ts";
import type { Offer, Offers } from "./catalog.ts";
import { type Pack, settingsFor } from "./pack.ts";
import { foreseeProblems } from "./selection.ts";
import type { Standing } from "./standing.ts";

/** Every mod that is on offer or in the pack, in order of id. */
export function listMods(standing: Standing): ModListing[] {
  const { offers, pack, enabled } = standing;
  const problems = foreseeProblems(standing);
  return [...new Set([...offers.keys(), ...enabled])].sort().map((id) => {
    const offer = offers.get(id);
    const manifest = offer?.manifest;
    return {
      id,
      origin: offer?.origin ?? "missing",
      revision: offer ? revisionOf(offer) : "",
      name: manifest?.name ?? id,
      version: manifest?.version ?? null,
      description: manifest?.description ?? "",
      authors: manifest?.authors ?? [],
      license: manifest?.license ?? null,
      icon: manifest?.icon === undefined ? null : `${id}:${manifest.icon}`,
      relations: manifest ? relationsOf(manifest, offers) : [],
      settings: manifest ? settingViews(manifest, pack) : [],
      enabled: enabled.has(id),
      pinned: standing.pinned.has(id),
      outOfRange: standing.isOutOfRange(id),
      problem: problems.get(id) ?? null,
      plan: standing.planToEnable(id),
      dependants: standing.dependantsOf(id),
    };
  });
}

function revisionOf({ folder, manifest }: Offer): string {
  return createHash("sha256").update(`${folder} ${manifest?.version}`).digest("hex").slice(0, 12);
}

function relationsOf(manifest: Manifest, offers: Offers): RelationView[] {
  const { dependencies: needs, optionalDependencies: optional, conflicts } = manifest;
  return ([["needs", needs], ["optional", optional], ["conflicts", conflicts]] as const).flatMap(([kind, ranges]) =>
    Object.entries(ranges).map(([id, range]) => {
      const version = offers.get(id)?.manifest?.version;
      return { kind, id, range, found: version === undefined ? null : { version, fits: satisfies(version, range) } };
    })
  );
}

function settingViews(manifest: Manifest, pack: Pack): SettingView[] {
  const values = settingsFor(pack, manifest);
  return Object.entries(manifest.settings).map(([name, it]) => ({ ...it, name, value: values[name] }) as SettingView);
}
