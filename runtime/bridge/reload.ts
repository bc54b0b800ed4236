/**
 * The steps of a hot reload: find the edited mods, validate their new code in a dry run, and swap it into the live
 * world.
 */
import type { Core } from "../../engine/ecs/internal.ts";
import type { SimulationSetup } from "../../engine/game/mod.ts";
import type { PreparedMod } from "../mods/mod.ts";
import { type ModListeners, type ModRoundInputs, ModSet, transitiveDependenciesOf } from "./mod_set.ts";
import { idConflictError } from "./mod_types.ts";

/** The round that mods are reloaded into. */
export interface LiveRound {
  readonly core: Core;
  readonly setup: SimulationSetup;
  readonly inputs: ModRoundInputs;
}

/** The result of a reload. */
export interface ReloadResult {
  /** The mods whose new code is running. */
  readonly reloaded: readonly string[];
  /** The mods whose current files cannot load. If an earlier version of one was running, it still is. */
  readonly broken: readonly { readonly id: string; readonly reason: string }[];
}

/** What a reload will change. */
interface ReloadPlan extends ReloadResult {
  /** The mods that differ from the live ones, or depend on one that does. */
  readonly stale: readonly string[];
  readonly candidates: ModSet;
}

/** Loads and dry-runs the edited mods, without changing the live ones. A new round may start while this waits. */
export async function planReload(
  live: ModSet,
  { ready, refused }: { readonly ready: readonly PreparedMod[]; readonly refused: ReloadResult["broken"] },
  currentRound: () => LiveRound,
): Promise<ReloadPlan> {
  const stale = findStaleMods(live, ready);
  const candidates = await loadCandidates(stale, ready);
  if (stale.length > 0) validateCandidates(candidates, currentRound());
  const broken = [...refused, ...Array.from(candidates.refused, ([id, reason]) => ({ id, reason }))];
  // A running mod shares types with its dependencies. If it is broken, they must stay at their old version too.
  const isHeldBack = (id: string): boolean =>
    broken.some((other) => live.mods.get(other.id)?.mod.dependencies.includes(id) ?? false);
  const reloaded = stale.some(isHeldBack) ? [] : stale.filter((id) => candidates.mods.has(id));
  return { stale, candidates, reloaded, broken };
}

/** Updates the rest of the live set: the assets of unchanged mods, the load order and the refusals. */
export function finishReload(live: ModSet, ready: readonly PreparedMod[], { stale, broken }: ReloadPlan): void {
  for (const mod of ready) if (!stale.includes(mod.manifest.id)) live.mods.get(mod.manifest.id)!.mod = mod;
  const order = (id: string): number => ready.findIndex(({ manifest }) => manifest.id === id);
  if (broken.length === 0) live.mods = new Map([...live.mods].sort(([a], [b]) => order(a) - order(b)));
  live.refused.clear();
  for (const { id, reason } of broken) if (!live.mods.has(id)) live.refused.set(id, reason);
}

/** The ids of the mods that are new or edited, and of those that depend on them, in load order. */
function findStaleMods(live: ModSet, ready: readonly PreparedMod[]): string[] {
  const edited = new Set(
    ready.filter((mod) => !live.mods.get(mod.manifest.id)?.isSameAs(mod)).map((it) => it.manifest.id),
  );
  return ready.map(({ manifest }) => manifest.id).filter((id) =>
    edited.has(id) || !transitiveDependenciesOf(id, ready).isDisjointFrom(edited)
  );
}

/** Loads the stale mods into new sandboxes, along with new copies of their dependencies for the dry run. */
function loadCandidates(ids: readonly string[], ready: readonly PreparedMod[]): Promise<ModSet> {
  const wanted = new Set(ids.flatMap((id) => [id, ...transitiveDependenciesOf(id, ready)]));
  return ModSet.load(ready.filter(({ manifest }) => wanted.has(manifest.id)));
}

/** Dry-runs the candidates, and refuses those that fail or whose types conflict with the live world's. */
function validateCandidates(candidates: ModSet, { core, setup, inputs }: LiveRound): void {
  for (const { schema, author } of candidates.dryRun(setup, inputs, true).types.all) {
    const existing = core.types.byId(schema.id);
    if (!existing || !candidates.mods.has(author.name)) continue;
    if (existing.author.name !== author.name) {
      candidates.refuse(author.name, idConflictError(`${schema.kind} "${schema.name}"`, existing, false).message);
    } else if (existing.schema.kind !== schema.kind || !existing.schema.link !== !schema.link) {
      candidates.refuse(author.name, `"${schema.name}" has become another kind of type, which needs a new id`);
    }
  }
}

/** Replaces the live mods that have these ids with their candidates. Call it between two ticks. */
export function replaceMods(
  live: ModSet,
  candidates: ModSet,
  ids: readonly string[],
  round: LiveRound,
  listeners: ModListeners,
): void {
  const { core, inputs } = round;
  core.checkIdle("reload mods in the world");
  const predecessors = ids.map((id) => live.mods.get(id)?.session);
  for (const session of predecessors) session?.handOver();
  for (const id of ids) live.mods.set(id, candidates.mods.get(id)!);
  const sessions = ids.map((id, index) => {
    const loaded = live.mods.get(id)!;
    const predecessor = predecessors[index];
    const dryRunJournal = loaded.session!.journal;
    const options = live.sessionOptions(id, inputs, listeners);
    const session = loaded.join(core, {
      ...options,
      storage: predecessor?.storage ?? options.storage,
      author: predecessor?.author,
    });
    // A stopped mod has lost all its entities. With its journal, they would count as destroyed in play and not come
    // back.
    if (predecessor && !predecessor.problem) session.journal.inheritFrom(predecessor.journal, dryRunJournal);
    return session;
  });
  for (const session of sessions) core.clearRoutinesOf(session.author);
  const { startup } = core;
  core.startup = "running";
  try {
    for (const session of sessions) session.setUp();
    core.schedules.sortByAuthor();
    if (startup === "done") core.schedules.run("startup", new Set(sessions.map(({ author }) => author)));
  } finally {
    core.startup = startup;
  }
  for (const session of sessions) session.journal.close();
}
