/**
 * The events that a replay records besides button states: joins, forfeits, widget presses, edits, reloads and stops.
 */
import type { Json } from "../ecs/mod.ts";
import type { PlayerSetup } from "../game/mod.ts";
import type { WidgetPress } from "../protocol/frame.ts";

/**
 * A change made in the inspector. `type` is a ULID. A `"set"` changes only the given fields, and applies to a resource
 * if `entity` is null.
 */
export type WorldEdit =
  | {
    readonly kind: "set";
    readonly entity: number | null;
    readonly type: string;
    readonly fields: Readonly<Record<string, Json>>;
  }
  | { readonly kind: "remove"; readonly entity: number; readonly type: string }
  | { readonly kind: "despawn"; readonly entity: number };

/** A recorded input other than button state. A press is applied during `tick`, and the other kinds just before it. */
export type ReplayEvent =
  & { readonly tick: number }
  & (
    | WorldEdit
    | { readonly kind: "join"; readonly player: PlayerSetup }
    | { readonly kind: "forfeit"; readonly seat: number }
    | ({ readonly kind: "press" } & WidgetPress)
    | { readonly kind: "reload"; readonly mods: readonly string[] }
  );

/** A mod that was stopped. `tick` is -1 if that happened while the round was being set up. */
export interface ModStop {
  readonly tick: number;
  readonly mod: string;
  readonly reason: string;
}
