import type { Signal } from "@preact/signals";
import type { VNode } from "preact";
import type { AssetId, ItemView, KillEffect, Look } from "../../engine/protocol/mod.ts";
import type { Game } from "../game.ts";
import { assetUrl, type FishScore, type Scoreboard } from "../session/mod.ts";
import { Icon, playerColorStyle, Portrait, useInset } from "../ui/mod.ts";

/** A mod may hand out any number of lives. Beyond this many they are shown as a figure. */
const MAX_HEARTS = 4;

/** A kind of item, with where to find its icon. */
type Item = ItemView & { readonly iconUrl: string };

interface HudProps {
  readonly scoreboard: Scoreboard;
  readonly seats: readonly Look[];
  /** Whether a seat's player is still here. */
  readonly isPresent?: (seat: number) => boolean;
  readonly items: readonly ItemView[];
  readonly assetUrl: (id: AssetId) => string;
  /** Is kept at the height of the row of players. */
  readonly top: Signal<number>;
}

/** The board of the round that is being played. Menus hide it, but it keeps its size for the camera. */
export function RoundHud({ game: { session, scoreboard, round, insets } }: { game: Game }): VNode {
  const { seats, players } = session.room.value;
  const isPresent = (seat: number): boolean => players.some(({ id }) => id === seats[seat].id);
  return <Hud {...{ scoreboard, seats, isPresent, assetUrl }} items={round.value?.items ?? []} top={insets.top} />;
}

/** Everyone's lives and items, the kill feed, and warnings. */
export function Hud({ scoreboard, seats, isPresent = () => true, items, assetUrl, top }: HudProps): VNode {
  const item = (id: string | undefined): Item | undefined => {
    const kind = items.find((kind) => kind.id === id);
    return kind && { ...kind, iconUrl: assetUrl(kind.icon) };
  };
  const warning = scoreboard.warning.value;
  const summoned = item(warning?.item);
  const seated = scoreboard.scores.value.flatMap((score, seat) =>
    seats[seat] && isPresent(seat) ? [{ standing: score, seat }] : []
  );
  return (
    <div class="hud">
      <ul class={seated.length > 4 ? "chips crowded" : "chips"} aria-label="Players" ref={useInset(top)}>
        {seated.map(({ seat, standing: score }) => (
          <PlayerChip key={seat} player={seats[seat]} score={score} item={item(score.holding?.item)} />
        ))}
      </ul>
      <div role="status" class="warning-slot">
        {warning && summoned && (
          <div key={warning.key} class="warning">
            <img src={summoned.iconUrl} alt="" />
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

function PlayerChip({ player, score, item }: { player: Look; score: FishScore; item?: Item }): VNode {
  const { lives, holding } = score;
  return (
    <li class={lives > 0 ? "chip" : "chip out"} style={playerColorStyle(player)} aria-label={player.name}>
      <span class="face">
        <Portrait look={player} crop="head" mood={lives > 0 ? "idle" : "dead"} />
      </span>
      <span class="name">{player.name}</span>
      <span key={lives} class="lives" role="img" aria-label={`${lives} ${lives === 1 ? "life" : "lives"}`}>
        {Array.from({ length: lives > MAX_HEARTS ? 1 : lives }, (_, heart) => <Icon key={heart} name="heart" />)}
        {lives > MAX_HEARTS ? lives : lives <= 0 && "Out"}
      </span>
      <span class="held">
        {item && <img key={item.id} src={item.iconUrl} alt={item.title} />}
        {typeof holding?.ammo === "number" && <b class={holding.ammo === 0 ? "empty" : undefined}>{holding.ammo}</b>}
      </span>
    </li>
  );
}

function FeedLine({ kill, seats, item }: { kill: KillEffect; seats: readonly Look[]; item?: Item }): VNode {
  const killer = kill.by === null || kill.by === kill.seat ? undefined : seats[kill.by];
  const fell = kill.weapon === "fall";
  return (
    <p>
      {killer && <Name player={killer} />}
      {item
        ? <img src={item.iconUrl} alt={item.title} />
        : <Icon name={fell ? "down" : "skull"} label={fell ? "Fall" : "Killed"} />}
      {seats[kill.seat] && <Name player={seats[kill.seat]} />}
    </p>
  );
}

function Name({ player }: { player: Look }): VNode {
  return <bdi class="who" style={playerColorStyle(player)}>{player.name}</bdi>;
}
