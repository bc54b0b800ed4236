/** Implements the public `loadMods`: loads mods into sandboxes, and starts matches or sets up worlds with them. */
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import type { Json, World } from "../../engine/ecs/mod.ts";
import { type LogEntry, ModHost, type ModState } from "../bridge/mod.ts";
import { resolveMods } from "../headless/resolve_mods.ts";
import { startingState } from "../headless/starting_state.ts";
import type { CheckedScenario } from "../headless/scenario.ts";
import { listMaps, loadMap } from "../maps/mod.ts";
import { exposeMatch, type Match, type MatchOptions } from "./match.ts";

/** Where to find mods, and callbacks for what they do as they run. */
export interface LoadOptions {
  /** The folder that the paths of mods and maps start from. By default, the working directory. */
  readonly from?: string | URL;
  /** Called with each line that a mod logs. The text is unescaped, and may hold control characters. */
  readonly onLog?: (entry: LogEntry) => void;
  /** Called when a mod is stopped during play. */
  readonly onStop?: (mod: { readonly id: string; readonly reason: string }) => void;
}

/** What mods start with, by mod id. */
export interface ModInputs {
  /** The values of settings. The rest take their defaults. */
  readonly settings?: Readonly<Record<string, Readonly<Record<string, number | boolean | string>>>>;
  /** What each mod finds in its storage. */
  readonly storage?: Readonly<Record<string, Readonly<Record<string, Json>>>>;
}

/** Mods, each in its own sandbox. They serve one world at a time, and start afresh in each. */
export interface Mods {
  /** The mods that loaded, in load order, and then those that were refused. */
  readonly states: readonly ModState[];
  /** What each mod has in its storage now. Nothing saves it for you. */
  readonly storage: NonNullable<ModInputs["storage"]>;
  /** Problems with the mods' files that did not keep them from loading. */
  readonly warnings: readonly string[];
  /**
   * Starts a round of the game with these mods.
   * @throws {InputError} if the map, a setting or the storage is invalid.
   */
  startMatch(options?: MatchOptions & ModInputs): Match;
  /**
   * Sets the mods up in a world of your own, before its first step. The game's systems are not in it.
   * @throws {InputError} if a setting or the storage is invalid.
   */
  install<X>(world: World<X>, inputs?: ModInputs): void;
}

/** @throws {InputError} if a name matches no mod. */
export async function loadMods(names: readonly string[], options: LoadOptions = {}): Promise<Mods> {
  const { from: base = ".", onLog, onStop } = options;
  const from = base instanceof URL ? fileURLToPath(base) : resolve(base);
  using cleanUp = new DisposableStack();
  const resolved = await resolveMods(names, from, "Cannot load the mods", cleanUp);
  const host = await ModHost.load(resolved.folders, { onLog, onStop });
  const providers = host.mapProviders;
  // Mods' maps are read now, since a zip stays unpacked only until this returns.
  const listed = listMaps(providers);
  let current: object | undefined;

  function validateInputs({ settings = {}, storage = {} }: ModInputs, action: string): ModInputs {
    return startingState({ settings, storage } as CheckedScenario, resolved, host, action);
  }

  return {
    get states(): readonly ModState[] {
      return host.states();
    },
    get storage(): Mods["storage"] {
      return host.storage();
    },
    warnings: [...resolved.warnings, ...host.warnings, ...listed.warnings],
    startMatch({ map: name = "flat", seed = 0, players = [], rules, ...inputs } = {}): Match {
      const { map } = listed.maps.find(({ id }) => id === name) ?? loadMap(name, { from, mods: providers });
      const seats = players.map(({ bot, ...seat }) => ({
        ...seat,
        bot: bot === true ? "normal" as const : bot || undefined,
      }));
      const state = validateInputs(inputs, "Cannot start the match");
      const token = current = {};
      const match = host.startMatch({ map, seed, players: seats, rules }, state);
      return exposeMatch(match, map.warnings, () => current === token);
    },
    install(world, inputs = {}): void {
      const state = validateInputs(inputs, "Cannot install the mods");
      current = undefined;
      host.install(world, state);
    },
  };
}
