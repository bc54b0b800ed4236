import type { VNode } from "preact";
import type { ItemView, KillEffect, PlayerView } from "../../engine/protocol/mod.ts";
import type { Game } from "../game.ts";
import { assetUrl, type Standing } from "../session/mod.ts";
import { Icon, inColorOf, Portrait, useInset } from "../widgets/mod.ts";

/** A mod may hand out any number of lives. Beyond this many they are shown as a figure. */
const MAX_HEARTS = 4;

/** Everyone's lives and items, the kill feed, and warnings. Menus hide it, but it keeps its size for the camera. */
export function Hud({ game }: { game: Game }): VNode {
  const { session, scoreboard } = game;
  const { seats, players } = session.room.value;
  const item = (id: string | undefined): ItemView | undefined => game.round.value?.items.find((kind) => kind.id === id);
  const warning = scoreboard.warning.value;
  const summoned = item(warning?.item);
  const seated = scoreboard.standings.value.flatMap((standing, seat) =>
    players.some(({ id }) => id === seats[seat]?.id) ? [{ standing, player: seats[seat] }] : []
  );
  return (
    <div class="hud">
      <ul class={seated.length > 4 ? "chips crowded" : "chips"} aria-label="Players" ref={useInset(game.insets.top)}>
        {seated.map(({ player, standing }) => (
          <Chip key={player.id} player={player} standing={standing} item={item(standing.holding?.item)} />
        ))}
      </ul>
      <div role="status" class="warning-slot">
        {warning && summoned && (
          <div key={warning.key} class="warning">
            <img src={assetUrl(summoned.icon)} alt="" />
            <strong>{summoned.title}!</strong>
            {seats[warning.by] && (
              <span>
                summoned by <Name player={seats[warning.by]} />
              </span>
            )}
          </div>
        )}
      </div>
      <div class="feed" role="log" aria-label="Kills">
        {scoreboard.feed.value.map((kill) => (
          <FeedLine key={kill.key} kill={kill} seats={seats} item={item(kill.weapon)} />
        ))}
      </div>
    </div>
  );
}

function Chip({ player, standing, item }: { player: PlayerView; standing: Standing; item?: ItemView }): VNode {
  const { lives, holding } = standing;
  return (
    <li class={lives > 0 ? "chip" : "chip out"} style={inColorOf(player)} aria-label={player.name}>
      <span class="face">
        <Portrait look={player} crop="head" mood={lives > 0 ? "idle" : "dead"} />
      </span>
      <span class="name">{player.name}</span>
      <span key={lives} class="lives" role="img" aria-label={`${lives} ${lives === 1 ? "life" : "lives"}`}>
        {Array.from({ length: lives > MAX_HEARTS ? 1 : lives }, (_, heart) => <Icon key={heart} name="heart" />)}
        {lives > MAX_HEARTS ? lives : lives <= 0 && "Out"}
      </span>
      <span class="held">
        {item && <img key={item.id} src={assetUrl(item.icon)} alt={item.title} />}
        {typeof holding?.ammo === "number" && <b class={holding.ammo === 0 ? "empty" : undefined}>{holding.ammo}</b>}
      </span>
    </li>
  );
}

function FeedLine({ kill, seats, item }: { kill: KillEffect; seats: readonly PlayerView[]; item?: ItemView }): VNode {
  const killer = kill.by === null || kill.by === kill.seat ? undefined : seats[kill.by];
  const fell = kill.weapon === "fall";
  return (
    <p>
      {killer && <Name player={killer} />}
      {item
        ? <img src={assetUrl(item.icon)} alt={item.title} />
        : <Icon name={fell ? "down" : "skull"} label={fell ? "Fall" : "Killed"} />}
      {seats[kill.seat] && <Name player={seats[kill.seat]} />}
    </p>
  );
}

function Name({ player }: { player: PlayerView }): VNode {
  return <bdi class="who" style={inColorOf(player)}>{player.name}</bdi>;
}
