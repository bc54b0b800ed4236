/** One player's or bot's card in the lobby, with controls for whatever this client may change about it. */
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import {
  COLOR_COUNT,
  MAX_NAME_LENGTH,
  type PlayerView,
  type SkillLevel,
  SKILLS,
  SPECIES_COUNT,
} from "../../engine/protocol/mod.ts";
import { PLAYER_COLORS, SPECIES } from "../art/mod.ts";
import type { Game } from "../game.ts";
import type { LocalPlayer } from "../session/mod.ts";
import { Icon, playerColorStyle, Portrait } from "../ui/mod.ts";
import { ButtonKey } from "./control_hints.tsx";

export function PlayerCard({ game, player }: { game: Game; player: PlayerView }): VNode {
  const own = game.session.mine.value.find(({ id }) => id === player.id);
  return (
    <li class="card" style={playerColorStyle(player)} aria-label={player.name}>
      {own ? <OwnFish game={game} player={own} /> : (
        <>
          <div class="tank">
            <Portrait look={player} />
          </div>
          <strong class="name">{player.name}</strong>
          {player.bot
            ? <BotControls game={game} player={player} skill={player.bot} />
            : <PlayerStatus game={game} player={player} />}
        </>
      )}
    </li>
  );
}

function OwnFish({ game, player }: { game: Game; player: LocalPlayer }): VNode {
  const { localPlayers, session } = game;
  const { slot } = player;
  // The name as it is being typed. The server's copy is trimmed, never empty, and a moment behind.
  const [draft, setDraft] = useState<string | null>(null);
  const device = localPlayers.devices.value[slot];
  const nextColor = (): number => {
    const taken = session.room.value.players.filter(({ owner }) => owner).map(({ color }) => color);
    const others = Array.from({ length: COLOR_COUNT }, (_, step) => (player.color + step) % COLOR_COUNT);
    return others.find((color) => !taken.includes(color)) ?? player.color;
  };
  return (
    <>
      <button
        type="button"
        class="tank"
        aria-label={`Kind of fish: ${SPECIES[player.species].name}`}
        onClick={() => localPlayers.changeLook(slot, { species: (player.species + 1) % SPECIES_COUNT })}
      >
        <Portrait look={player} />
        <Icon name="again" />
        {device && !game.usingTouch.value && (
          <span class="device">
            {device.startsWith("pad")
              ? `Pad ${Number(device.slice(3)) + 1}`
              : (["left", "right"] as const).map((button) => <ButtonKey key={button} {...{ game, device, button }} />)}
          </span>
        )}
      </button>
      <input
        type="text"
        class="name"
        aria-label="Name"
        maxLength={MAX_NAME_LENGTH}
        autocomplete="off"
        spellcheck={false}
        value={draft ?? player.name}
        onFocus={({ currentTarget }) => currentTarget.select()}
        onInput={({ currentTarget: { value } }) => {
          setDraft(value);
          localPlayers.changeLook(slot, { name: value.slice(0, MAX_NAME_LENGTH) });
        }}
        onBlur={() => setDraft(null)}
      />
      <div class="options">
        <button
          type="button"
          class="small"
          aria-label={`Colour: ${PLAYER_COLORS[player.color].name}`}
          onClick={() => localPlayers.changeLook(slot, { color: nextColor() })}
        >
          <i class="swatch" /> {PLAYER_COLORS[player.color].name}
        </button>
        {session.mine.value.length > 1 && <RemoveButton player={player} remove={() => localPlayers.leave(slot)} />}
      </div>
    </>
  );
}

function PlayerStatus({ game: { session }, player }: { game: Game; player: PlayerView }): VNode {
  const { owner, away, id } = player;
  const remove = (): void =>
    session.send(owner ? { type: "kick", client: owner.client } : { type: "removeBot", player: id });
  return (
    <div class="options">
      <span class="player-status">{!owner ? "Stands still" : away ? "Reconnecting…" : "Online"}</span>
      {(!owner || session.isHost.value) && (
        <RemoveButton player={player} verb={owner ? "Kick" : "Remove"} remove={remove} />
      )}
    </div>
  );
}

function BotControls(
  { game: { session }, player, skill }: { game: Game; player: PlayerView; skill: SkillLevel },
): VNode {
  const level = SKILLS.indexOf(skill);
  return (
    <div class="options">
      <button
        type="button"
        class="small"
        aria-label={`Strength: ${skill}`}
        onClick={() => session.send({ type: "setBot", player: player.id, skill: SKILLS[(level + 1) % SKILLS.length] })}
      >
        <span class="bars">{SKILLS.map((name, bar) => <i key={name} class={bar <= level ? "lit" : undefined} />)}</span>
        {skill}
      </button>
      <RemoveButton player={player} remove={() => session.send({ type: "removeBot", player: player.id })} />
    </div>
  );
}

function RemoveButton(
  { player, verb = "Remove", remove }: { player: PlayerView; verb?: string; remove: () => void },
): VNode {
  return (
    <button type="button" class="small danger remove" aria-label={`${verb} ${player.name}`} onClick={remove}>
      <Icon name="cross" />
    </button>
  );
}
