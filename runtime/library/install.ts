import { join } from "node:path";
import compareVersions from "semver/functions/compare.js";
import type { InstallOutcome } from "../../engine/protocol/library.ts";
import { InputError, plainText, quote, quoteAll } from "../../engine/text/mod.ts";
import { type Manifest, readMod, satisfies } from "../mods/mod.ts";
import { type Parcel, writeFolder } from "./archive/mod.ts";
import { type Offer, offerAt, type Offers } from "./catalog.ts";
import { FORMAT } from "./format.ts";
import type { Batch } from "./installed.ts";
import type { Pack } from "./pack.ts";
import { isSamePack, type KeptPack } from "./packs.ts";
import { Standing } from "./standing.ts";
import type { Stores } from "./stores.ts";
import { tryMods } from "./trial.ts";

const NO_PACK: Pack = { format: FORMAT, name: "", description: "", mods: {}, settings: {} };

/** Installs all of a parcel's mods or none, and then its pack. Nothing is enabled. */
export function install(stores: Stores, parcel: Parcel): Promise<InstallOutcome> {
  return stores.installed.change(async (batch) => {
    const before = stores.catalog.stock();
    const notes: string[] = [];
    const warnings = [...parcel.warnings];
    const arrivals = await unpack(parcel, batch, warnings);
    const incoming: Offer[] = [];
    for (const { folder, manifest } of arrivals) {
      const present = before.get(manifest.id);
      if (isOutdone(manifest, present, parcel.pack, arrivals.map((arrival) => arrival.manifest))) {
        notes.push(
          `Kept your "${manifest.id}" ${present!.manifest!.version}, which is newer than ${manifest.version}.`,
        );
        continue;
      }
      Deno.renameSync(folder, join(batch.folder, manifest.id));
      incoming.push(offerAt(join(batch.folder, manifest.id), "installed"));
      notes.push(describeArrival(manifest, present));
    }
    const after: Offers = new Map([...before, ...incoming.map((offer) => [offer.id, offer] as const)]);
    const { faults, obstacles } = await vet(parcel.label, incoming.map(({ id }) => id), before, after);
    warnings.push(...faults);
    if (incoming.length > 0) batch.commit();

    const pack = parcel.pack && stores.data.change(() => shelve(stores, parcel.pack!, notes));
    const absent = Object.keys(pack?.mods ?? {}).filter((id) => !after.has(id));
    if (absent.length > 0) warnings.push(`The pack also lists ${quoteAll(absent)}, which you must install separately.`);
    const mods = arrivals.map(({ manifest }) => manifest.id);
    return { mods, pack: pack?.id ?? null, notes, warnings: warnings.map(plainText), obstacles };
  });
}

async function unpack(
  parcel: Parcel,
  batch: Batch,
  warnings: string[],
): Promise<{ folder: string; manifest: Manifest }[]> {
  const arrivals: { folder: string; manifest: Manifest }[] = [];
  for (const [index, files] of parcel.mods.entries()) {
    const folder = join(batch.scratch, `#${index + 1}`);
    await writeFolder(folder, files, { durable: true });
    const mod = readMod(folder);
    if ("problem" in mod) {
      const which = parcel.mods.length > 1 ? `in its mod ${quote(mod.id)}, ` : "";
      throw new InputError(`Cannot install ${parcel.label}: ${which}${mod.problem.replaceAll(folder, parcel.label)}`);
    }
    const { manifest } = mod;
    if (arrivals.some((other) => other.manifest.id === manifest.id)) {
      throw new InputError(
        `Cannot install ${parcel.label}: it holds two mods with the id "${manifest.id}". Leave one out.`,
      );
    }
    warnings.push(...mod.warnings.map((warning) => `Mod "${manifest.id}": ${warning}`));
    arrivals.push({ folder, manifest });
  }
  return arrivals;
}

/** A mod that only comes along with others does not push out a newer one that suits them as well. */
function isOutdone(
  mod: Manifest,
  present: Offer | undefined,
  pack: Pack | undefined,
  all: readonly Manifest[],
): boolean {
  const version = present?.manifest?.version;
  if (version === undefined || compareVersions(version, mod.version) <= 0 || (!pack && all.length === 1)) return false;
  const ranges = [pack?.mods, ...all.map(({ dependencies }) => dependencies)].flatMap((it) => it?.[mod.id] ?? []);
  return ranges.every((range) => satisfies(version, range));
}

function describeArrival({ id, version }: Manifest, present: Offer | undefined): string {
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
 * What will not load once the mods are in.
 * @throws {InputError} if a faulty mod would take the place of one that works.
 */
async function vet(
  label: string,
  ids: readonly string[],
  before: Offers,
  after: Offers,
): Promise<{ faults: string[]; obstacles: string[] }> {
  const obstaclesIn = (offers: Offers): (id: string) => readonly string[] => {
    const standing = new Standing(offers, NO_PACK);
    return (id) => standing.planToEnable(id).obstacles;
  };
  const [old, now] = [obstaclesIn(before), obstaclesIn(after)];
  const faults: string[] = [];
  const obstacles = [...after.keys()].flatMap((id) =>
    now(id).filter((it) => ids.includes(id) || !old(id).includes(it))
  );
  for (const [id, { problem }] of await tryMods(after, ids.filter((id) => now(id).length === 0))) {
    if (problem === null) continue;
    if (before.has(id) && (await tryMods(before, [id])).get(id)!.problem === null) {
      throw new InputError(`Cannot install ${label}, so you keep the "${id}" that works. ${problem}`);
    }
    faults.push(problem);
  }
  return { faults, obstacles: [...new Set(obstacles)] };
}

/** A pack replaces the user's pack of the same name, which is kept under another. */
function shelve({ packs }: Stores, pack: Pack, notes: string[]): KeptPack {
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
