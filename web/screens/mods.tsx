import type { VNode } from "preact";
import type { Game } from "../game.ts";
import { LazyManagerScreen } from "../mods/mod.ts";
import { Icon } from "../ui/mod.ts";

/** The mod manager, for this page's room. */
export function ModsScreen({ game }: { game: Game }): VNode {
  const request = (path: string, init?: RequestInit): Promise<Response> => game.session.request(path, init);
  return <LazyManagerScreen request={request} dropped={game.droppedFiles} close={() => game.back()} />;
}

/** The way to the mod manager, which only the host has. */
export function ModsButton({ game, plain }: { game: Game; plain?: boolean }): VNode | null {
  if (!game.session.isHost.value) return null;
  return <button type="button" onClick={() => game.open("mods")}>{!plain && <Icon name="box" />} Mods</button>;
}
