import type { AnyType } from "../../engine/ecs/internal.ts";
import { World } from "../../engine/ecs/mod.ts";
import { Match, type MatchSetup } from "../../engine/game/mod.ts";
import { loadGeometry } from "../../engine/geometry/mod.ts";
import { flatMap } from "../../engine/map/mod.ts";
import type { AssetId } from "../../engine/protocol/frame.ts";
import { plainText } from "../../engine/text/mod.ts";
import * as sdk from "../../sdk/mod.ts";
import { type AssetFile, bundledMods, type PreparedMod, prepareMods } from "../mods/mod.ts";
import { LoadedMod } from "./loaded_mod.ts";
import type { LogEntry } from "./log_gate.ts";

/** A mod is `"stopped"` if it failed during this round, and `"refused"` if it never loaded. */
export interface ModState {
  readonly id: string;
  readonly state: "running" | "stopped" | "refused";
  readonly reason?: string;
}

/** What to tell of mods as they run. */
export interface ModHostOptions {
  readonly onLog?: (entry: LogEntry) => void;
  readonly onStop?: (mod: { readonly id: string; readonly reason: string }) => void;
}

/** A set of mods, each in its own sandbox, that plays one match at a time. */
export class ModHost {
  /** What is amiss with the mods' files, but did not keep them from loading. */
  readonly warnings: readonly string[];
  /** In load order. */
  readonly #mods = new Map<string, LoadedMod>();
  readonly #refused: Map<string, string>;
  readonly #options: ModHostOptions;

  private constructor(warnings: readonly string[], refused: Map<string, string>, options: ModHostOptions) {
    this.warnings = warnings;
    this.#refused = refused;
    this.#options = options;
  }

  /** Loads the mods in these folders. A faulty one is refused along with its dependants, and never throws. */
  static async load(folders: readonly string[], options: ModHostOptions = {}): Promise<ModHost> {
    const [{ ready, refused, warnings }] = await Promise.all([prepareMods(folders), loadGeometry()]);
    const host = new ModHost(warnings, new Map(refused.map(({ id, reason }) => [id, reason])), options);
    const problems: [id: string, problem: string][] = [];
    for (const mod of ready) {
      const loaded = await LoadedMod.load(mod);
      if (typeof loaded === "string") problems.push([mod.manifest.id, loaded]);
      else host.#mods.set(mod.manifest.id, loaded);
    }
    for (const [id, problem] of problems) host.#refuse(id, problem);
    while (!host.#rehearse());
    return host;
  }

  /** The mods that loaded, in load order. */
  get ready(): readonly PreparedMod[] {
    return Array.from(this.#mods.values(), ({ mod }) => mod);
  }

  /** Starts a round with every mod fresh, including any that was stopped. The mods leave the match before. */
  startMatch(setup: MatchSetup): Match {
    const bundled = new Set(bundledMods());
    const featured = this.ready.filter(({ folder }) => !bundled.has(folder)).map(({ manifest }) => manifest.id);
    return new Match({ featured, ...setup }, (world) => this.install(world));
  }

  /** Sets the mods up in a world that has not started. They leave the world before. */
  install<X>(world: World<X>): void {
    this.#install(world, this.#options);
  }

  /** The mods that loaded, in load order, and then those that were refused. */
  states(): ModState[] {
    const loaded = Array.from(
      this.#mods,
      ([id, { session }]): ModState =>
        session?.problem ? { id, state: "stopped", reason: stopReason(id, session.problem) } : { id, state: "running" },
    );
    const refused = [...this.#refused].sort(([a], [b]) => a < b ? -1 : 1);
    return [...loaded, ...refused.map(([id, reason]): ModState => ({ id, state: "refused", reason }))];
  }

  /** The file behind `<mod id>:<path>`, if that mod loaded and ships it. */
  asset(id: AssetId): AssetFile | undefined {
    const colon = id.indexOf(":");
    return this.#mods.get(id.slice(0, colon))?.mod.assets.get(id.slice(colon + 1));
  }

  #install<X>(world: World<X>, { onLog, onStop }: ModHostOptions): void {
    // The SDK's types are the game's, whether or not one of its systems has used them yet.
    world.register(
      ...Object.values<unknown>(sdk).filter((it): it is AnyType => typeof it === "function" && "schema" in it),
    );
    const core = World.coreOf(world);
    for (const loaded of this.#mods.values()) loaded.leave();
    for (const [id, loaded] of this.#mods) {
      const session = loaded.join(core, this.#reachOf(id), {
        log: (entry) => onLog?.(entry),
        stopped: (problem) => {
          onStop?.({ id, reason: stopReason(id, problem) });
          for (const dependant of this.#dependantsOf(id)) dependant.session?.stop(lostDependency(id, "was stopped"));
        },
      });
      const lost = Object.keys(loaded.mod.manifest.dependencies).find((other) =>
        this.#mods.get(other)?.session?.problem
      );
      if (lost) session.stop(lostDependency(lost, "was stopped"));
    }
  }

  /**
   * Sets every mod up in a match that is never played, and refuses the first that fails. The rest must then try again,
   * since it may have taken ids that they need.
   */
  #rehearse(): boolean {
    let failed: [id: string, problem: string] | undefined;
    new Match({ map: flatMap(), seed: 0, players: [] }, (world) => {
      this.#install(world, {});
      for (const [id, loaded] of this.#mods) if (loaded.session!.problem) failed ??= [id, loaded.session!.problem];
      for (const loaded of this.#mods.values()) loaded.leave();
    });
    if (failed) this.#refuse(...failed);
    return !failed;
  }

  #refuse(id: string, problem: string): void {
    this.#mods.delete(id);
    this.#refused.set(id, plainText(`Cannot load mod "${id}": ${problem}`));
    for (const { mod } of this.#dependantsOf(id)) this.#refuse(mod.manifest.id, lostDependency(id, "was refused"));
  }

  #dependantsOf(id: string): LoadedMod[] {
    return [...this.#mods.values()].filter(({ mod }) => Object.hasOwn(mod.manifest.dependencies, id));
  }

  #reachOf(id: string): Set<string> {
    const reach = new Set(this.#mods.get(id)!.mod.dependencies);
    for (const other of reach) for (const next of this.#mods.get(other)?.mod.dependencies ?? []) reach.add(next);
    return reach;
  }
}

function stopReason(id: string, problem: string): string {
  return plainText(`Stopped mod "${id}": ${problem}`);
}

function lostDependency(id: string, fate: string): string {
  return `it depends on "${id}", which ${fate}`;
}
