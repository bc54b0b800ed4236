/** Shows a player in the menus: a picture of their fish, and a style with their colour. */
import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import type { Look } from "../../engine/protocol/mod.ts";
import { PLAYER_COLORS, type Portrait as Pose, portraitUrl } from "../art/mod.ts";

type Props = { look: Omit<Look, "name"> } & Pick<Pose, "mood" | "crop">;

/** It has no alt text, since the player's name always appears beside it. */
export function Portrait({ look: { species, color }, mood = "idle", crop = "full" }: Props): VNode {
  const size = crop === "head" ? 128 : 384;
  const url = useMemo(() => portraitUrl({ species, color, mood, crop }, size), [species, color, mood, crop]);
  return <img class="portrait" src={url} alt="" draggable={false} />;
}

/** The inline style that gives an element a player's colour as `--player`. */
export function playerColorStyle(look: Pick<Look, "color">): Record<string, string> {
  return { "--player": PLAYER_COLORS[look.color].css };
}
