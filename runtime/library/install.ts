/** Installs mods and packs into the data folder, after a dry run of the new mods. */
import { join } from "node:path";
import compareVersions from "semver/functions/compare.js";
import type { InstallOutcome } from "../../engine/protocol/library.ts";
import { InputError, plainText, quote, quoteAll } from "../../engine/text/mod.ts";
import { type Manifest, readMod, satisfies } from "../mods/mod.ts";
import { type InstallSource, writeFolder } from "./archive/mod.ts";
import { type AvailableMod, type AvailableMods, readAvailableMod } from "./catalog.ts";
import { FORMAT } from "./format.ts";
import type { InstallBatch } from "./installed_mods.ts";
import type { Pack } from "./pack.ts";
import { DEFAULT_PACK, isSamePack, type StoredPack } from "./pack_store.ts";
import { EnabledMods } from "./enabled_mods.ts";
import type { LibraryStores } from "./stores.ts";
import { dryRunMods, type DryRunResult } from "./dry_run.ts";
import { type PlannedInstall, tryWithStorage } from "./storage_trial.ts";
import { describeTypeClash, findTypeClashes } from "./type_clashes.ts";

const EMPTY_PACK: Pack = { format: FORMAT, name: "", description: "", mods: {}, settings: {} };

/** Installs the source's mods and its pack, all together or not at all. It enables nothing. */
export function install(stores: LibraryStores, source: InstallSource): Promise<InstallOutcome> {
  return stores.installed.change(async (batch) => {
    const before = stores.data.change(() => stores.catalog.bundledAndInstalled());
    const notes: string[] = [];
    const warnings = [...source.warnings];
    const unpacked = await unpack(source, batch, warnings);
    const incoming: AvailableMod[] = [];
    for (const { folder, manifest } of unpacked) {
      const present = before.get(manifest.id);
      if (shouldKeepPresent(manifest, present, source.pack, unpacked.map((mod) => mod.manifest))) {
        notes.push(
          `Kept your "${manifest.id}" ${present!.manifest!.version}, which is newer than ${manifest.version}.`,
        );
        continue;
      }
      Deno.renameSync(folder, join(batch.folder, manifest.id));
      incoming.push(readAvailableMod(join(batch.folder, manifest.id), "installed"));
      notes.push(describeInstall(manifest, present));
    }
    const after: AvailableMods = new Map([...before, ...incoming.map((mod) => [mod.id, mod] as const)]);
    const played = source.pack ?? stores.packs.get(stores.data.activePack ?? DEFAULT_PACK) ?? EMPTY_PACK;
    const plan = { label: source.label, before, after, pack: played, bringsPack: Boolean(source.pack) };
    const { faults, obstacles } = await validateMods(stores, plan, incoming.map(({ id }) => id));
    warnings.push(...faults);

    const pack = stores.data.change(() => {
      if (incoming.length > 0) batch.commit();
      return source.pack && storePack(stores, source.pack, notes);
    });
    const absent = Object.keys(pack?.mods ?? {}).filter((id) => !after.has(id));
    if (absent.length > 0) warnings.push(`The pack also lists ${quoteAll(absent)}, which you must install separately.`);
    const mods = unpacked.map(({ manifest }) => manifest.id);
    return { mods, pack: pack?.id ?? null, notes, warnings: warnings.map(plainText), obstacles };
  });
}

async function unpack(
  source: InstallSource,
  batch: InstallBatch,
  warnings: string[],
): Promise<{ folder: string; manifest: Manifest }[]> {
  const unpacked: { folder: string; manifest: Manifest }[] = [];
  for (const [index, files] of source.mods.entries()) {
    const folder = join(batch.scratch, `#${index + 1}`);
    await writeFolder(folder, files, { durable: true });
    const mod = readMod(folder);
    if ("problem" in mod) {
      const which = source.mods.length > 1 ? `in its mod ${quote(mod.id)}, ` : "";
      throw new InputError(`Cannot install ${source.label}: ${which}${mod.problem.replaceAll(folder, source.label)}`);
    }
    const { manifest } = mod;
    if (unpacked.some((other) => other.manifest.id === manifest.id)) {
      throw new InputError(
        `Cannot install ${source.label}: it holds two mods with the id "${manifest.id}". Leave one out.`,
      );
    }
    warnings.push(...mod.warnings.map((warning) => `Mod "${manifest.id}": ${warning}`));
    unpacked.push({ folder, manifest });
  }
  return unpacked;
}

/**
 * Whether to skip a mod because a newer version is present. This applies only to a mod that comes with a pack or with
 * other mods, and only if the newer version is in all of their version ranges.
 */
function shouldKeepPresent(
  mod: Manifest,
  present: AvailableMod | undefined,
  pack: Pack | undefined,
  all: readonly Manifest[],
): boolean {
  const version = present?.manifest?.version;
  if (version === undefined || compareVersions(version, mod.version) <= 0 || (!pack && all.length === 1)) return false;
  const ranges = [pack?.mods, ...all.map(({ dependencies }) => dependencies)].flatMap((it) => it?.[mod.id] ?? []);
  return ranges.every((range) => satisfies(version, range));
}

function describeInstall({ id, version }: Manifest, present: AvailableMod | undefined): string {
  const old = present?.manifest?.version;
  if (present?.origin === "bundled") {
    return `Installed "${id}" ${version}, in place of the one that comes with Rockpool.`;
  }
  if (old === undefined) return `Installed "${id}" ${version}.`;
  const order = compareVersions(version, old);
  if (order === 0) return `Installed "${id}" ${version} again.`;
  return `${order > 0 ? "Upgraded" : "Downgraded"} "${id}" from ${old} to ${version}.`;
}

/**
 * Finds the load failures and unmet dependencies that there will be after the install.
 * @throws {InputError} if a faulty mod would take the place of one that works, or keep another from loading.
 */
async function validateMods(
  { data }: LibraryStores,
  plan: PlannedInstall,
  ids: readonly string[],
): Promise<{ faults: string[]; obstacles: string[] }> {
  const { label, before, after } = plan;
  const obstaclesIn = (available: AvailableMods): (id: string) => readonly string[] => {
    const enabledMods = new EnabledMods(available, EMPTY_PACK);
    return (id) => enabledMods.planToEnable(id).obstacles;
  };
  const [old, now] = [obstaclesIn(before), obstaclesIn(after)];
  const faults: string[] = [];
  const obstacles = [...after.keys()].flatMap((id) =>
    now(id).filter((it) => ids.includes(id) || !old(id).includes(it))
  );
  const results = await dryRunMods(after, ids.filter((id) => now(id).length === 0));
  for (const [id, { problem }] of results) {
    if (problem === null) {
      const warning = await tryWithStorage(data, plan, id);
      if (warning) faults.push(warning);
      continue;
    }
    if (before.has(id) && (await dryRunMods(before, [id])).get(id)!.problem === null) {
      throw new InputError(`Cannot install ${label}, so you keep the "${id}" that works. ${problem}`);
    }
    faults.push(problem);
  }
  const loadable = [...after.keys()].filter((id) => now(id).length === 0);
  // A mod whose missing dependency arrives with this install is tried for the first time, so it is new as well.
  const newcomers = loadable.filter((id) => ids.includes(id) || old(id).length > 0);
  faults.push(...await checkTypeIds(plan, newcomers, loadable.filter((id) => !newcomers.includes(id)), results));
  return { faults, obstacles: [...new Set(obstacles)] };
}

/**
 * Compares the type ids of new mods with those of all others, enabled or not, since any pack may enable both. Returns a
 * warning for each clash that is not the fault of the mods in `incoming`.
 * @throws {InputError} for any other clash.
 */
async function checkTypeIds(
  { label, before, after, pack, bringsPack }: PlannedInstall,
  newcomers: readonly string[],
  others: readonly string[],
  incoming: ReadonlyMap<string, DryRunResult>,
): Promise<string[]> {
  const dryRun = async (ids: readonly string[]): Promise<Map<string, DryRunResult>> =>
    new Map([...incoming, ...await dryRunMods(after, ids.filter((id) => !incoming.has(id)))]);
  const clashedBefore = async (one: string, other: string): Promise<boolean> =>
    before.has(one) && before.has(other) &&
    (await findTypeClashes(before, [one], [other], (ids) => dryRunMods(before, ids))).length > 0;
  // Of two newcomers that clash, the later is blamed, so the mods that the user already has go first.
  const ordered = newcomers.toSorted((a, b) => Number(before.has(b)) - Number(before.has(a)));
  const warnings: string[] = [];
  for (const clash of await findTypeClashes(after, ordered, others, dryRun)) {
    const { newcomer, other } = clash;
    // A pack that plays a copy in place of the original works as it is, so it must install.
    const replacesInPack = bringsPack && !before.has(newcomer) && Object.hasOwn(pack.mods, newcomer) &&
      !Object.hasOwn(pack.mods, other);
    if (incoming.has(newcomer) && !replacesInPack && !await clashedBefore(newcomer, other)) {
      const orRemove = before.get(other)?.origin === "installed" ? ` Or remove "${other}" first.` : "";
      throw new InputError(`Cannot install ${label}. ${describeTypeClash(clash)}${orRemove}`);
    }
    warnings.push(describeTypeClash(clash));
  }
  return warnings;
}

/** Stores a pack. If the user has a different one of the same name, that is replaced, and kept as "Old <name>". */
function storePack({ packs }: LibraryStores, pack: Pack, notes: string[]): StoredPack {
  const present = packs.named(pack.name);
  if (present && isSamePack(present, pack)) {
    notes.push(`You have the pack ${quote(pack.name)} already.`);
    return present;
  }
  if (!present || present.bundled) {
    const added = packs.add(pack);
    notes.push(`Installed the pack ${quote(added.name)}.`);
    return added;
  }
  const old = packs.add({ ...present, name: `Old ${present.name}` });
  notes.push(`Updated the pack ${quote(pack.name)}. The one that you had is kept as ${quote(old.name)}.`);
  return packs.save({ ...present, ...pack });
}
