import { setImmediate } from "node:timers/promises";
import { type AnyType, type Core, coreOf } from "../../engine/ecs/internal.ts";
import type { World } from "../../engine/ecs/mod.ts";
import { Match, type MatchSetup } from "../../engine/game/mod.ts";
import { plainText } from "../../engine/text/mod.ts";
import * as sdk from "../../sdk/mod.ts";
import { withCommand } from "../files/mod.ts";
import type { PreparedMod } from "../mods/mod.ts";
import { LoadedMod } from "./loaded_mod.ts";
import type { LogEntry } from "./log_gate.ts";
import type { SettingValues } from "./mod_settings.ts";
import { Stored, type StoredValues } from "./mod_storage.ts";
import type { SessionOptions } from "./session.ts";

/** What the mods start a round with, by mod id. */
export interface ModInputs {
  /** What is left out takes the default in the mod's manifest. */
  readonly settings?: Readonly<Record<string, SettingValues>>;
  readonly storage?: Readonly<Record<string, StoredValues>>;
}

/** What to tell of mods as they run. */
export interface ModListeners {
  readonly onLog?: (entry: LogEntry) => void;
  readonly onStop?: (mod: { readonly id: string; readonly reason: string }) => void;
}

/** Mods in their sandboxes, and the reasons why others could not join them. */
export class ModSet {
  /** By id, in load order. */
  mods = new Map<string, LoadedMod>();
  /** Whole messages, by id. */
  readonly refused = new Map<string, string>();

  /** Runs each mod's top level. */
  static async load(ready: readonly PreparedMod[]): Promise<ModSet> {
    const set = new ModSet();
    const problems: [id: string, problem: string][] = [];
    for (const mod of ready) {
      // Other rooms are playing meanwhile, and get their ticks between one mod and the next.
      await setImmediate();
      const loaded = await LoadedMod.load(mod);
      if (typeof loaded === "string") problems.push([mod.manifest.id, loaded]);
      else set.mods.set(mod.manifest.id, loaded);
    }
    for (const [id, problem] of problems) set.refuse(id, problem);
    return set;
  }

  /** Sets every mod up in a world that has not started. */
  install<X>(world: World<X>, inputs: ModInputs, listeners: ModListeners): void {
    // The SDK's types are the game's, whether or not one of its systems has used them yet.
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
      if (lost) session.stop(lostDependency(lost, "was stopped"));
    }
  }

  /**
   * Sets the mods up in a match that is never played, and refuses those that fail. After each refusal the rest try
   * again, since that mod may have taken ids that they need. With `startUp`, their `"startup"` systems must pass too.
   */
  rehearse(setup: MatchSetup, inputs: ModInputs, startUp: boolean): Core {
    while (true) {
      const { world } = new Match(setup, (world) => {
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
    { settings = {}, storage = {} }: ModInputs,
    { onLog, onStop }: ModListeners,
  ): SessionOptions {
    return {
      reach: reachOf(id, Array.from(this.mods.values(), ({ mod }) => mod)),
      settings: Object.hasOwn(settings, id) ? settings[id] : {},
      stored: Stored.from(Object.hasOwn(storage, id) ? storage[id] : {}),
      log: (entry) => onLog?.(entry),
      stopped: (problem) => {
        onStop?.({ id, reason: stopReason(id, problem) });
        for (const { session } of this.#dependantsOf(id)) session?.stop(lostDependency(id, "was stopped"));
      },
    };
  }

  /** Drops a mod, and those that depend on it. */
  refuse(id: string, problem: string): void {
    this.mods.delete(id);
    this.refused.set(id, plainText(`Cannot load mod "${id}": ${withCommand(problem)}`));
    for (const { mod } of this.#dependantsOf(id)) {
      this.refuse(mod.manifest.id, `${lostDependency(id, "was refused")}. Mend that one first`);
    }
  }

  #dependantsOf(id: string): LoadedMod[] {
    return [...this.mods.values()].filter(({ mod }) => Object.hasOwn(mod.manifest.dependencies, id));
  }
}

/** The ids of the mods that this one depends on, directly or not. */
export function reachOf(id: string, mods: readonly PreparedMod[]): Set<string> {
  const dependenciesOf = (id: string): readonly string[] =>
    mods.find((it) => it.manifest.id === id)?.dependencies ?? [];
  const reach = new Set(dependenciesOf(id));
  for (const other of reach) for (const next of dependenciesOf(other)) reach.add(next);
  return reach;
}

/** The whole message for a mod that was stopped. */
export function stopReason(id: string, problem: string): string {
  return plainText(`Stopped mod "${id}": ${withCommand(problem)}`);
}

function lostDependency(id: string, fate: string): string {
  return `it depends on "${id}", which ${fate}`;
}
