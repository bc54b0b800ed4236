import type { Json } from "../ecs/mod.ts";
import type { PlayerSetup } from "../game/mod.ts";
import type { WidgetPress } from "../protocol/frame.ts";

/** A change made by hand. `type` is a ULID. A `"set"` leaves other fields alone, and is of a resource if `entity` is null. */
export type WorldEdit =
  | {
    readonly kind: "set";
    readonly entity: number | null;
    readonly type: string;
    readonly fields: Readonly<Record<string, Json>>;
  }
  | { readonly kind: "remove"; readonly entity: number; readonly type: string }
  | { readonly kind: "despawn"; readonly entity: number };

/** Whatever decides a round beside the held buttons. A press is an input of `tick`, and the rest come just before it. */
export type ReplayEvent =
  & { readonly tick: number }
  & (
    | WorldEdit
    | { readonly kind: "join"; readonly player: PlayerSetup }
    | { readonly kind: "forfeit"; readonly seat: number }
    | ({ readonly kind: "press" } & WidgetPress)
    | { readonly kind: "reload"; readonly mods: readonly string[] }
  );

/** A mod that was stopped, in `tick` or, if that is -1, while the round was set up. */
export interface ModStop {
  readonly tick: number;
  readonly mod: string;
  readonly reason: string;
}
