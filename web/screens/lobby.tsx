/** The lobby screen, where players choose their fish, the bots and the map before a round. */
import type { VNode } from "preact";
import { type MapView, MAX_PLAYERS } from "../../engine/protocol/mod.ts";
import { mapPreviewUrl } from "../art/mod.ts";
import type { Game } from "../game.ts";
import { Icon, Menu, ModProblems } from "../ui/mod.ts";
import { JoinHint, spareKeys } from "./control_hints.tsx";
import { Invitation, RoomButton } from "./invitation.tsx";
import { ModsButton } from "./mods.tsx";
import { PlayerCard } from "./player_card.tsx";

/** Map previews are cached across visits to the lobby, since painting them all takes a noticeable moment. */
const previews = new WeakMap<MapView, string>();

export function LobbyScreen({ game }: { game: Game }): VNode {
  const { session } = game;
  const { players, map, mods, pack } = session.room.value;
  const keys = game.usingTouch.value ? undefined : spareKeys(game);
  return (
    <Menu name="lobby" label="Lobby">
      <div class="sheet">
        <section class="panel fish-panel">
          <header>
            <h2>Fish</h2>
            <JoinHint game={game} />
          </header>
          <ul class="cards">
            {players.map((player) => <PlayerCard key={player.id} game={game} player={player} />)}
            {players.length < MAX_PLAYERS && (
              <li key="vacant" class="card vacant">
                <button type="button" onClick={() => session.send({ type: "addBot" })}>
                  <Icon name="plus" /> Add bot
                </button>
                {keys && (
                  <button type="button" onClick={() => game.addPlayer(keys)}>
                    <Icon name="plus" /> Add player
                  </button>
                )}
              </li>
            )}
            {Array.from(
              { length: MAX_PLAYERS - players.length - 1 },
              (_, n) => (
                <li key={`empty ${n}`} class="card vacant spare" aria-hidden>
                  <Icon name="shoal" />
                </li>
              ),
            )}
          </ul>
        </section>
        <Invitation game={game}>
          <RoomButton game={game} small />
        </Invitation>
        <section class="panel map-panel">
          <header>
            <h2>Map</h2>
            <span class="pack-name">
              Pack: <bdi>{pack}</bdi>
            </span>
          </header>
          <div class="maps">
            {session.maps.value.map((option) => (
              <MapCard
                key={option.id}
                map={option}
                chosen={option.id === map}
                choose={() => session.send({ type: "setMap", map: option.id })}
              />
            ))}
          </div>
        </section>
        <ModProblems mods={mods} />
        <footer class="row">
          <button type="button" onClick={() => game.quit()}>
            <Icon name="left" /> Title
          </button>
          <button type="button" onClick={() => game.open("settings")}>
            <Icon name="sliders" /> Settings
          </button>
          <ModsButton game={game} />
          <button type="button" class="primary" data-default onClick={() => game.startRound()}>
            <Icon name="play" /> Start
          </button>
        </footer>
      </div>
    </Menu>
  );
}

function MapCard({ map, chosen, choose }: { map: MapView; chosen: boolean; choose: () => void }): VNode {
  if (!previews.has(map)) previews.set(map, mapPreviewUrl(map.scenery, 400, 225));
  return (
    <button type="button" class="map-card" aria-pressed={chosen} onClick={choose}>
      <img src={previews.get(map)} alt="" draggable={false} />
      <span>{map.title}</span>
    </button>
  );
}
