/**
 * A set of loaded mods in load order. It installs them in a world, dry-runs their set-up and refuses those that fail.
 */
import { setImmediate } from "node:timers/promises";
import { type AnyType, type Core, coreOf } from "../../engine/ecs/internal.ts";
import type { World } from "../../engine/ecs/mod.ts";
import { Simulation, type SimulationSetup } from "../../engine/game/mod.ts";
import { plainText } from "../../engine/text/mod.ts";
import * as sdk from "../../sdk/mod.ts";
import type { PreparedMod } from "../mods/mod.ts";
import { LoadedMod } from "./loaded_mod.ts";
import type { LogEntry } from "./log_limiter.ts";
import type { ModSettingValues } from "./mod_settings.ts";
import { StorageState, type StoredValues } from "./mod_storage.ts";
import type { ModSessionOptions } from "./mod_session.ts";

/** What the mods start a round with, by mod id. */
export interface ModRoundInputs {
  /** A setting that is left out takes the default in the mod's manifest. */
  readonly settings?: Readonly<Record<string, ModSettingValues>>;
  readonly storage?: Readonly<Record<string, StoredValues>>;
}

/** Callbacks for the mods' log lines, and for a mod that is stopped. */
export interface ModListeners {
  readonly onLog?: (entry: LogEntry) => void;
  readonly onStop?: (mod: { readonly id: string; readonly reason: string }) => void;
}

/** The mods that loaded, and the reasons why the others did not. */
export class ModSet {
  /** By id, in load order. */
  mods = new Map<string, LoadedMod>();
  /** The full message for each refused mod, by id. */
  readonly refused = new Map<string, string>();

  /** Runs each mod's top level. */
  static async load(ready: readonly PreparedMod[]): Promise<ModSet> {
    const set = new ModSet();
    const problems: [id: string, problem: string][] = [];
    for (const mod of ready) {
      // Yield between mods, so that other rooms can run their ticks.
      await setImmediate();
      const loaded = await LoadedMod.load(mod);
      if (typeof loaded === "string") problems.push([mod.manifest.id, loaded]);
      else set.mods.set(mod.manifest.id, loaded);
    }
    for (const [id, problem] of problems) set.refuse(id, problem);
    return set;
  }

  /** Sets every mod up in a world that has not started. */
  install<X>(world: World<X>, inputs: ModRoundInputs, listeners: ModListeners): void {
    // Register the SDK's types as the game's own, even those that no game system has used yet.
    world.register(
      ...Object.values<unknown>(sdk).filter((it): it is AnyType => typeof it === "function" && "schema" in it),
    );
    for (const loaded of this.mods.values()) loaded.leave();
    for (const [id, loaded] of this.mods) {
      const session = loaded.join(coreOf(world), this.sessionOptions(id, inputs, listeners));
      session.setUp();
      const lost = Object.keys(loaded.mod.manifest.dependencies).find((other) =>
        this.mods.get(other)?.session?.problem
      );
      if (lost) session.stop(describeLostDependency(lost, "was stopped"));
    }
  }

  /**
   * Sets the mods up in a match that is never played, and refuses those that fail. After each refusal it runs the rest
   * again, since the refused mod may have taken type ids that they need. With `startUp`, their `"startup"` systems must
   * pass too.
   */
  dryRun(setup: SimulationSetup, inputs: ModRoundInputs, startUp: boolean): Core {
    while (true) {
      const { world } = new Simulation(setup, (world) => {
        this.install(world, inputs, {});
        if (!startUp) { for (const { session } of this.mods.values()) session!.end(); }
      });
      const sessions = Array.from(this.mods.values(), ({ session }) => session!);
      for (const session of sessions) session.journal.close();
      const failed = sessions.find(({ problem, firstThrow }) => problem ?? firstThrow);
      if (!failed) return coreOf(world);
      this.refuse(failed.author.name, failed.problem ?? failed.firstThrow!);
    }
  }

  sessionOptions(
    id: string,
    { settings = {}, storage = {} }: ModRoundInputs,
    { onLog, onStop }: ModListeners,
  ): ModSessionOptions {
    return {
      dependencies: transitiveDependenciesOf(id, Array.from(this.mods.values(), ({ mod }) => mod)),
      settings: Object.hasOwn(settings, id) ? settings[id] : {},
      storage: StorageState.from(Object.hasOwn(storage, id) ? storage[id] : {}),
      log: (entry) => onLog?.(entry),
      onStop: (problem) => {
        onStop?.({ id, reason: stopReason(id, problem) });
        for (const { session } of this.#dependantsOf(id)) session?.stop(describeLostDependency(id, "was stopped"));
      },
    };
  }

  /** Removes a mod and those that depend on it, and records why. */
  refuse(id: string, problem: string): void {
    this.mods.delete(id);
    this.refused.set(id, plainText(`Cannot load mod "${id}": ${problem}`));
    for (const { mod } of this.#dependantsOf(id)) {
      this.refuse(mod.manifest.id, `${describeLostDependency(id, "was refused")}. Mend that one first`);
    }
  }

  #dependantsOf(id: string): LoadedMod[] {
    return [...this.mods.values()].filter(({ mod }) => Object.hasOwn(mod.manifest.dependencies, id));
  }
}

/** The ids of the mods that this one depends on, directly or not. */
export function transitiveDependenciesOf(id: string, mods: readonly PreparedMod[]): Set<string> {
  const dependenciesOf = (id: string): readonly string[] =>
    mods.find((it) => it.manifest.id === id)?.dependencies ?? [];
  const found = new Set(dependenciesOf(id));
  for (const other of found) for (const next of dependenciesOf(other)) found.add(next);
  return found;
}

/** The whole message for a mod that was stopped. */
export function stopReason(id: string, problem: string): string {
  return plainText(`Stopped mod "${id}": ${problem}`);
}

function describeLostDependency(id: string, whatHappened: string): string {
  return `it depends on "${id}", which ${whatHappened}`;
}
