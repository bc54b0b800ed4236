/**
 * Finds mods that cannot load together because they define types with the same ULID, as a copy of a mod's folder does.
 * The loader would refuse whichever comes later in the load order, and that may be the original.
 */
import { COMMAND } from "../files/mod.ts";
import { type AvailableMods, withDependencies } from "./catalog.ts";
import { type DefinedType, type DryRunResult, dryRunTogether } from "./dry_run.ts";
import { describeConflict } from "./enabled_mods.ts";

/** A mod that is being added, another mod, and the pairs of their types that share an id. */
export interface TypeClash {
  readonly newcomer: string;
  readonly other: string;
  readonly types: readonly (readonly [own: DefinedType, others: DefinedType])[];
}

/** Gives the dry-run results of some mods, by id. */
type DryRunner = (ids: readonly string[]) => Promise<ReadonlyMap<string, DryRunResult>>;

/** The clashes of the `newcomers` with the `others` and with one another. */
export async function findTypeClashes(
  available: AvailableMods,
  newcomers: readonly string[],
  others: readonly string[],
  dryRun: DryRunner,
): Promise<TypeClash[]> {
  const results = new Map(await dryRun(newcomers));
  if ([...results.values()].every(({ types }) => types.length === 0)) return [];
  for (const [id, result] of await dryRun(others)) results.set(id, result);

  const clashes: TypeClash[] = [];
  for (const [index, newcomer] of newcomers.entries()) {
    for (const other of [...others, ...newcomers.slice(0, index)]) {
      const types = results.get(newcomer)!.types.flatMap((own) =>
        results.get(other)!.types.filter(({ id }) => id === own.id).map((theirs) => [own, theirs] as const)
      );
      if (types.length === 0 || declaresConflict(available, [newcomer, other])) continue;
      // A mod may share a type with an optional dependency, which only loading the two together shows.
      const together = await dryRunTogether(available, [newcomer, other]);
      if ([...together.values()].some(({ problem }) => problem !== null)) clashes.push({ newcomer, other, types });
    }
  }
  return clashes;
}

/** Sentences that name both mods and a type, and say what the newcomer's author can do. */
export function describeTypeClash({ newcomer, other, types }: TypeClash): string {
  const [[own, theirs], ...rest] = types;
  const named = rest.slice(0, 5).map(([{ name }]) => `"${name}"`).join(", ");
  const more = rest.length === 0 ? "" : ` The same goes for ${named}${rest.length > 5 ? " and more" : ""}.`;
  return `The ${own.kind} "${own.name}" in mod "${newcomer}" has the id ${own.id}, which "${theirs.name}" in mod ` +
    `"${other}" already uses, so the two mods cannot load together.${more} Give each type of "${newcomer}" a new id ` +
    `from "${COMMAND} mod ulid". Or, if it is meant to be played in place of "${other}", add ` +
    `"conflicts": { "${other}": "*" } to its mod.json.`;
}

/** Whether the manifests already keep these mods, or what they need, from being enabled together. */
function declaresConflict(available: AvailableMods, ids: readonly string[]): boolean {
  const manifests = [...withDependencies(available, ids)].flatMap((id) => available.get(id)?.manifest ?? []);
  return manifests.some((one) => manifests.some((other) => describeConflict(one, other) !== undefined));
}
