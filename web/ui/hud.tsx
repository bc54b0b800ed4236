/**
 * The heads-up display: each player's lives and held item, the kill feed, and warnings of environmental weapons. Live
 * rounds and the replay viewer both use it.
 */
import type { Signal } from "@preact/signals";
import type { VNode } from "preact";
import type { AssetId, ItemView, KillEffect, Look } from "../../engine/protocol/mod.ts";
import type { FishScore, Scoreboard } from "../session/mod.ts";
import { Icon } from "./icon.tsx";
import { playerColorStyle, Portrait } from "./portrait.tsx";
import { useInset } from "./use_inset.ts";

/** A mod may give any number of lives. More than this many are shown as one heart and a number. */
const MAX_HEARTS = 4;

/** A kind of item, with where to find its icon. */
type Item = ItemView & { readonly iconUrl: string };

interface HudProps {
  readonly scoreboard: Scoreboard;
  readonly seats: readonly Look[];
  /** Whether a seat's player is still in the room. */
  readonly isPresent?: (seat: number) => boolean;
  readonly items: readonly ItemView[];
  readonly assetUrl: (id: AssetId) => string;
  /** The HUD keeps this signal at the height of its row of players, in CSS pixels. */
  readonly top: Signal<number>;
}

export function Hud({ scoreboard, seats, isPresent = () => true, items, assetUrl, top }: HudProps): VNode {
  const item = (id: string | undefined): Item | undefined => {
    const kind = items.find((kind) => kind.id === id);
    return kind && { ...kind, iconUrl: assetUrl(kind.icon) };
  };
  const warning = scoreboard.warning.value;
  const summoned = item(warning?.item);
  const seated = scoreboard.scores.value.flatMap((score, seat) =>
    seats[seat] && isPresent(seat) ? [{ score, seat }] : []
  );
  return (
    <div class="hud">
      <ul class={seated.length > 4 ? "chips crowded" : "chips"} aria-label="Players" ref={useInset(top)}>
        {seated.map(({ seat, score }) => (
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
