// What the mod manager and its server say to each other.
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

/** What else must happen for a mod to be enabled. */
export interface EnablePlan {
  /** The ids of what it needs, directly or not, that are not enabled yet. */
  readonly needs: readonly string[];
  /** The ids of the enabled mods that must give way, with those that need them. */
  readonly displaces: readonly string[];
  /** Sentences that say why they must. */
  readonly conflicts: readonly string[];
  /** Sentences that say why it cannot be enabled at all. */
  readonly obstacles: readonly string[];
}

/** A mod that is in the library, or that the active pack lists. */
export interface ModListing {
  readonly id: string;
  /** A mod from a `"folder"` was named with `--mods`. A `"missing"` one is only listed by the pack. */
  readonly origin: "bundled" | "installed" | "folder" | "missing";
  /** Differs once its files have been replaced. */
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
  /** It is, or is needed by, a mod from a folder, and so is enabled in every pack. */
  readonly pinned: boolean;
  /** The pack asks for another version. Enabling it again accepts this one. */
  readonly outOfRange: boolean;
  /** Why it will not load, as far as that can be told without running it. */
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
  /** What is amiss with stored files. */
  readonly warnings: readonly string[];
}

/** What loading a mod showed. */
export interface ModDryRun {
  readonly weapons: readonly { readonly title: string; readonly icon: AssetId }[];
  readonly problem: string | null;
}

/** Something that the host asks for. All but the first three act on the active pack. */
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
  /** The ids of the mods that were handed over, and of the pack. */
  readonly mods: readonly string[];
  readonly pack: string | null;
  readonly notes: readonly string[];
  readonly warnings: readonly string[];
  /** Dependencies that are now unmet, as an `EnablePlan` words them. The next install may meet them. */
  readonly obstacles: readonly string[];
}

/** The warnings that still stand after several installs, given how the `mods` are now. */
export function remainingWarnings(outcomes: readonly InstallOutcome[], mods: readonly ModListing[]): string[] {
  const unmet = new Set(mods.flatMap(({ plan }) => plan.obstacles));
  const warnings = outcomes.flatMap((outcome) => [
    ...outcome.warnings,
    ...outcome.obstacles.filter((obstacle) => unmet.has(obstacle)),
    ...mods.filter(({ id, outOfRange }) => outOfRange && outcome.mods.includes(id)).map(({ problem }) => problem!),
  ]);
  return [...new Set(warnings)];
}

/** The answer to a request that went well. One that did not is answered with its reason, as plain text. */
export interface LibraryReply {
  readonly view: LibraryView;
  /** How the mods fare in the room at present. */
  readonly states: readonly ModView[];
  /** Sentences that say what was done. */
  readonly notes: readonly string[];
  readonly installed?: InstallOutcome;
}
