/**
 * What hot reload needs from a room. The server's classes satisfy these interfaces, so this folder does not import the
 * server.
 */
import type { ModView } from "../../engine/protocol/mod.ts";
import type { InputError } from "../../engine/text/mod.ts";
import type { ModHost } from "../bridge/mod.ts";
import type { Inspector, InspectorTarget } from "../inspector/mod.ts";
import type { LoadedMap } from "../maps/mod.ts";
import type { RoundTimeline } from "../replay/mod.ts";
import type { ReloadNotifier } from "./reload_notifier.ts";

/** A room that hot reload keeps up to date. */
export interface ReloadableRoom {
  readonly controller: ReloadTarget;
  readonly inspector: Pick<Inspector, "retry">;
  readonly reloadNotifier: ReloadNotifier;
}

/** A room's loaded mods and maps. */
export interface ReloadableContent {
  readonly mods: ModHost;
  maps: readonly LoadedMap[];
  /** Why the map that `--map` names could not be read, if it could not. */
  readonly mapError: InputError | undefined;
  /** Reads the maps from disk again. */
  readMaps(): void;
  states(): ModView[];
}

/** A round in progress. */
interface ReloadableRound {
  readonly timeline: RoundTimeline;
  readonly content: ReloadableContent;
  readonly map: LoadedMap;
  readonly over: boolean;
}

/** The object that runs a room's rounds. */
export interface ReloadTarget extends Pick<InspectorTarget, "speed" | "redraw" | "resendSetup" | "guard"> {
  /** Null in the lobby. */
  readonly round: ReloadableRound | null;
  /** The mods and maps of the next round. */
  readonly content: ReloadableContent;
  /** Those of the current round, or in the lobby those of the next. */
  readonly activeContent: ReloadableContent;
  /** Starts a new round on an edited map, with each fish where it is now. */
  continueOnMap(map: LoadedMap): void;
  /** The "content" event says that another set of mods has been loaded. */
  readonly on: InspectorTarget["on"] & ((event: "content", listener: () => void) => void);
  /** Has the room send its state to the clients, if it has changed. */
  emit(event: "change"): void;
}
