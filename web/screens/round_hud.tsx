/** Connects the HUD to the live round. */
import type { VNode } from "preact";
import type { Game } from "../game.ts";
import { assetUrl } from "../session/mod.ts";
import { Hud } from "../ui/mod.ts";

/** Menus hide the HUD, but it keeps its size, so that the camera does not move. */
export function RoundHud({ game: { session, scoreboard, round, insets } }: { game: Game }): VNode {
  const { seats, players } = session.room.value;
  const isPresent = (seat: number): boolean => players.some(({ id }) => id === seats[seat].id);
  return <Hud {...{ scoreboard, seats, isPresent, assetUrl }} items={round.value?.items ?? []} top={insets.top} />;
}
