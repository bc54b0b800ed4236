/** The JSON that the mod manager page and the server exchange over HTTP. */
import type { AssetId } from "./frame.ts";
import type { ModView } from "./room.ts";

export const MAX_ZIP_BYTES = 64 * 1024 * 1024;
export const MAX_PACK_NAME = 60;

export type SettingValue = number | boolean | string;

/** A setting as its mod declares it, with the value that it has in the active pack. */
export type SettingView =
  & { readonly name: string; readonly title?: string; readonly description?: string }
  & (
    | { type: "number"; value: number; default: number; min?: number; max?: number; step?: number }
    | { type: "toggle"; value: boolean; default: boolean }
    | { type: "choice"; value: string; default: string; options: readonly string[] }
    | { type: "text"; value: string; default: string; maxLength: number }
  );

/** Another mod that a manifest names. */
export interface RelationView {
  readonly kind: "needs" | "optional" | "conflicts";
  readonly id: string;
  readonly range: string;
  /** The version that the library has, and whether it lies in the range. */
  readonly found: { readonly version: string; readonly fits: boolean } | null;
}

/** What enabling a mod would involve, and what prevents it. */
export interface EnablePlan {
  /** The ids of its direct and indirect dependencies that are not enabled yet. */
  readonly needs: readonly string[];
  /** The ids of the enabled mods that conflict with it and would be disabled, and of their dependants. */
  readonly displaces: readonly string[];
  /** A sentence for each of those conflicts. */
  readonly conflicts: readonly string[];
  /** Sentences that say why it cannot be enabled at all. */
  readonly obstacles: readonly string[];
}

/** A mod that is in the library, or that the active pack lists. */
export interface ModListing {
  readonly id: string;
  /** A mod from a `"folder"` was named with `--mods`. A `"missing"` one is only listed by the pack. */
  readonly origin: "bundled" | "installed" | "folder" | "missing";
  /** A hash that changes when the mod's files are replaced. */
  readonly revision: string;
  readonly name: string;
  readonly version: string | null;
  readonly description: string;
  readonly authors: readonly string[];
  readonly license: string | null;
  readonly icon: AssetId | null;
  readonly relations: readonly RelationView[];
  readonly settings: readonly SettingView[];
  readonly enabled: boolean;
  /** Whether the mod was named with `--mods`, or is needed by one that was. Such a mod is enabled in every pack. */
  readonly pinned: boolean;
  /** Whether the pack asks for another version. Enabling the mod again accepts the present one. */
  readonly outOfRange: boolean;
  /** Why it will not load, as far as is known without running it. */
  readonly problem: string | null;
  readonly plan: EnablePlan;
  /** The ids of the enabled mods that need it, directly or not. */
  readonly dependants: readonly string[];
}

export interface PackListing {
  readonly id: string;
  readonly name: string;
  readonly description: string;
  readonly bundled: boolean;
  readonly modCount: number;
}

/** The library, as one room sees it. */
export interface LibraryView {
  /** The id of the active pack. */
  readonly pack: string;
  readonly packs: readonly PackListing[];
  readonly mods: readonly ModListing[];
  /** Problems with the files in the data folder. */
  readonly warnings: readonly string[];
}

/** The result of a dry run of a mod: the weapons that it registers, or why it failed. */
export interface ModDryRun {
  readonly weapons: readonly { readonly title: string; readonly icon: AssetId }[];
  readonly problem: string | null;
}

/** A change that the host requests. All but the first three act on the active pack. */
export type LibraryChange =
  | { readonly type: "remove"; readonly mod: string }
  | { readonly type: "switchPack"; readonly pack: string }
  | { readonly type: "deletePack"; readonly pack: string }
  | { readonly type: "createPack"; readonly name: string; readonly description: string; readonly empty: boolean }
  | { readonly type: "describePack"; readonly name: string; readonly description: string }
  | { readonly type: "enable"; readonly mod: string; readonly displace: boolean }
  | { readonly type: "disable"; readonly mod: string }
  | { readonly type: "set"; readonly mod: string; readonly name: string; readonly value: SettingValue }
  | { readonly type: "resetSettings"; readonly mod: string };

/** What an install did. */
export interface InstallOutcome {
  /** The ids of the mods in the zip or folder. `pack` is the id of its pack, if it had one. */
  readonly mods: readonly string[];
  readonly pack: string | null;
  readonly notes: readonly string[];
  readonly warnings: readonly string[];
  /** Unmet dependencies, worded as in an `EnablePlan`. A later install may meet them. */
  readonly obstacles: readonly string[];
}

/** The warnings from several installs that still apply, given the present state of the `mods`. */
export function remainingWarnings(outcomes: readonly InstallOutcome[], mods: readonly ModListing[]): string[] {
  const unmet = new Set(mods.flatMap(({ plan }) => plan.obstacles));
  const warnings = outcomes.flatMap((outcome) => [
    ...outcome.warnings,
    ...outcome.obstacles.filter((obstacle) => unmet.has(obstacle)),
    ...mods.filter(({ id, outOfRange }) => outOfRange && outcome.mods.includes(id)).map(({ problem }) => problem!),
  ]);
  return [...new Set(warnings)];
}

/** The reply to a successful request. A failed one gets its reason as plain text. */
export interface LibraryReply {
  readonly view: LibraryView;
  /** Whether each mod is running, stopped or refused in the room. */
  readonly states: readonly ModView[];
  /** Sentences that say what was done. */
  readonly notes: readonly string[];
  readonly installed?: InstallOutcome;
}
