/** `ModHost`, the bridge's entry point: it loads mods from folders, installs them in a match and hot-reloads them. */
import { coreOf } from "../../engine/ecs/internal.ts";
import type { World } from "../../engine/ecs/mod.ts";
import { Simulation, type SimulationSetup } from "../../engine/game/mod.ts";
import { loadGeometry } from "../../engine/geometry/mod.ts";
import { flatMap } from "../../engine/map/mod.ts";
import type { AssetId } from "../../engine/protocol/frame.ts";
import type { MapProvider } from "../maps/mod.ts";
import { type AssetFile, bundledMods, type PreparedMod, prepareMods } from "../mods/mod.ts";
import { type ModListeners, type ModRoundInputs, ModSet, stopReason } from "./mod_set.ts";
import type { StoredValues } from "./mod_storage.ts";
import { Profiler, type RoutineUsage } from "./profiler.ts";
import { finishReload, type LiveRound, planReload, type ReloadResult, replaceMods } from "./reload.ts";
import { hasPassedDryRun, markPassedDryRun } from "./dry_run_cache.ts";

/** A mod is `"stopped"` if it failed during this round, and `"refused"` if it never loaded. */
export interface ModState {
  /** The id in the mod's manifest. */
  readonly id: string;
  /** Whether the mod is running. */
  readonly state: "running" | "stopped" | "refused";
  /** Why it is not running, as a whole message. */
  readonly reason?: string;
}

/** Callbacks for the mods' log lines, and for a mod that is stopped. */
export type ModHostOptions = ModListeners;

/** Each mod's current fuel, memory and entities, and what each routine has used since the last `usage()` call. */
export interface ModUsage {
  readonly mods: readonly {
    readonly id: string;
    readonly fuel: number;
    readonly memoryBytes: number;
    readonly entities: number;
  }[];
  readonly routines: readonly Readonly<RoutineUsage>[];
}

/** A set of mods, each in its own sandbox, that plays one match at a time. */
export class ModHost {
  /** Problems in the mods' files that did not keep them from loading. */
  warnings: readonly string[];
  readonly #folders: readonly string[];
  readonly #set: ModSet;
  readonly #options: ModHostOptions;
  #lastRound: LiveRound | undefined;
  #match: Simulation | undefined;
  #storage: Readonly<Record<string, StoredValues>> = {};
  #reloading: Promise<unknown> = Promise.resolve();

  private constructor(folders: readonly string[], set: ModSet, warnings: readonly string[], options: ModHostOptions) {
    this.#folders = folders;
    this.#set = set;
    this.warnings = warnings;
    this.#options = options;
    if (!hasPassedDryRun(this.ready)) this.#dryRun();
  }

  /** The latest round. Before the first one, this is a dry run. */
  get #round(): LiveRound {
    return this.#lastRound ?? this.#dryRun();
  }

  #dryRun(): LiveRound {
    const setup = emptyMatch();
    const core = this.#set.dryRun(setup, {}, false);
    for (const loaded of this.#set.mods.values()) loaded.leave();
    markPassedDryRun(this.ready);
    return this.#lastRound = { core, setup, inputs: {} };
  }

  /** Loads the mods in these folders. A faulty one is refused along with its dependants, and never throws. */
  static async load(folders: readonly string[], options: ModHostOptions = {}): Promise<ModHost> {
    const [{ ready, refused, warnings }] = await Promise.all([prepareMods(folders), loadGeometry()]);
    const set = await ModSet.load(ready);
    for (const { id, reason } of refused) set.refused.set(id, reason);
    return new ModHost(folders, set, warnings, options);
  }

  /** The mods that loaded, in load order. */
  get ready(): readonly PreparedMod[] {
    return Array.from(this.#set.mods.values(), ({ mod }) => mod);
  }

  /** The same mods, as places to look for maps. */
  get mapProviders(): MapProvider[] {
    return this.ready.map(({ manifest, folder }) => ({ id: manifest.id, folder }));
  }

  /** The ids of the mods that are not bundled with the game. By default, a round features their weapons. */
  get featured(): string[] {
    const bundled = new Set(bundledMods());
    return this.ready.filter(({ folder }) => !bundled.has(folder)).map(({ manifest }) => manifest.id);
  }

  /**
   * Starts a round with every mod reset, including any that was stopped. The mods stop running in the previous match.
   */
  startMatch(given: SimulationSetup, inputs: ModRoundInputs = {}): Simulation {
    const setup = { featured: this.featured, ...given };
    const match = new Simulation(setup, (world) => this.install(world, inputs));
    for (const { session } of this.#set.mods.values()) session!.journal.close();
    this.#lastRound = { ...this.#round, setup };
    return this.#match = match;
  }

  /** Sets the mods up in a world that has not started. They stop running in the previous world. */
  install<X>(world: World<X>, inputs: ModRoundInputs = {}): void {
    this.#match = undefined;
    this.#lastRound = { core: coreOf(world), setup: emptyMatch(), inputs };
    this.#set.install(world, inputs, this.#options);
  }

  /**
   * Reads the folders again, and puts edited mods into the running round, between two ticks. Snapshots from before can
   * no longer be restored, unless nothing was reloaded.
   */
  reload(): Promise<ReloadResult> {
    const result = this.#reloading.then(() => this.#reload());
    this.#reloading = result.catch(() => {});
    return result;
  }

  /** What each mod has in its storage now. It is the same object for as long as nothing changes. */
  storage(): Readonly<Record<string, StoredValues>> {
    const now = [...this.#set.mods].flatMap(([id, { session }]) =>
      session ? [[id, session.storage.values] as const] : []
    );
    const same = now.length === Object.keys(this.#storage).length && now.every(([id, it]) => this.#storage[id] === it);
    return same ? this.#storage : this.#storage = Object.fromEntries(now);
  }

  /** The mods that loaded, in load order, and then those that were refused. */
  states(): ModState[] {
    const loaded = Array.from(
      this.#set.mods,
      ([id, { session }]): ModState =>
        session?.problem ? { id, state: "stopped", reason: stopReason(id, session.problem) } : { id, state: "running" },
    );
    const refused = [...this.#set.refused].sort(([a], [b]) => a < b ? -1 : 1);
    return [...loaded, ...refused.map(([id, reason]): ModState => ({ id, state: "refused", reason }))];
  }

  /** Measures the round. The first call in a round starts timing the routines, which slows them a little. */
  usage(): ModUsage {
    const { core } = this.#round;
    const profiler = core.profiler instanceof Profiler ? core.profiler : core.profiler = new Profiler();
    const mods = [...this.#set.mods].flatMap(([id, { session }]) =>
      session
        ? { id, fuel: session.fuel, memoryBytes: session.sandbox.memoryBytes, entities: session.author.entities }
        : []
    );
    return { mods, routines: profiler.take() };
  }

  /** The file for the asset id `<mod id>:<path>`, if that mod loaded and contains it. */
  asset(id: AssetId): AssetFile | undefined {
    const colon = id.indexOf(":");
    return this.#set.mods.get(id.slice(0, colon))?.mod.assets.get(id.slice(colon + 1));
  }

  async #reload(): Promise<ReloadResult> {
    if (!this.#lastRound) this.#dryRun();
    const live = this.#set;
    const prepared = await prepareMods(this.#folders);
    const plan = await planReload(live, prepared, () => this.#round);
    const { candidates, reloaded, broken } = plan;
    const playing = [...live.mods.values()].some(({ session }) => session) || this.#match !== undefined;
    if (playing && reloaded.length > 0) {
      replaceMods(live, candidates, reloaded, this.#round, this.#options);
      this.#match?.refreshItems();
    } else {
      for (const id of reloaded) live.mods.set(id, candidates.mods.get(id)!.leave());
    }
    finishReload(live, prepared.ready, plan);
    this.warnings = prepared.warnings;
    return { reloaded, broken };
  }
}

function emptyMatch(): SimulationSetup {
  return { map: flatMap(), seed: 0, players: [] };
}
