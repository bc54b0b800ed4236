/** Connects the mod manager to this page's room, and has the button that opens it. */
import type { VNode } from "preact";
import type { Game } from "../game.ts";
import { LazyManagerScreen } from "../mods/mod.ts";
import { Icon } from "../ui/mod.ts";

export function ModsScreen({ game }: { game: Game }): VNode {
  const request = (path: string, init?: RequestInit): Promise<Response> => game.session.request(path, init);
  return <LazyManagerScreen request={request} dropped={game.droppedFiles} close={() => game.back()} />;
}

/** Opens the mod manager. Only the host sees it. `plain` leaves out the icon. */
export function ModsButton({ game, plain }: { game: Game; plain?: boolean }): VNode | null {
  if (!game.session.isHost.value) return null;
  return <button type="button" onClick={() => game.open("mods")}>{!plain && <Icon name="box" />} Mods</button>;
}
