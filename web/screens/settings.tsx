/** The settings screen, for sound and key bindings. Every change takes effect, and is saved, at once. */
import type { VNode } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import { type Button, BUTTONS } from "../../engine/protocol/mod.ts";
import type { Game } from "../game.ts";
import { DEFAULT_BINDINGS, isBindable, rebind } from "../settings/mod.ts";
import { Icon, Key, Menu } from "../ui/mod.ts";

const ACTIONS: Readonly<Record<Button, string>> = {
  left: "Left",
  right: "Right",
  down: "Duck",
  jump: "Jump",
  fire: "Fire",
  grab: "Grab / throw",
  slide: "Slide",
};

export function SettingsScreen({ game }: { game: Game }): VNode {
  const { volume, muted, music } = game.settings.value;
  return (
    <Menu name="settings dimmed" label="Settings">
      <div class="sheet">
        <h2 class="outlined">Settings</h2>
        <section class="panel sound">
          <h3>Sound</h3>
          <label>
            Volume
            <input
              type="range"
              min={0}
              max={100}
              step={5}
              data-default
              value={Math.round(volume * 100)}
              style={{ "--filled": `${volume * 100}%` }}
              onInput={({ currentTarget }) => game.changeSettings({ volume: currentTarget.valueAsNumber / 100 })}
              onChange={() => game.sound.play("select")}
            />
          </label>
          <Switch label="Music" on={music} toggle={() => game.changeSettings({ music: !music })} />
          <Switch label="Mute" on={muted} toggle={() => game.changeSettings({ muted: !muted })} />
        </section>
        <KeyTable game={game} />
        <footer class="row">
          <button
            type="button"
            class="keyboard-only"
            onClick={() => game.changeSettings({ bindings: DEFAULT_BINDINGS })}
          >
            <Icon name="again" /> Reset keys
          </button>
          <button type="button" class="primary" onClick={() => game.back()}>Done</button>
        </footer>
      </div>
    </Menu>
  );
}

function Switch({ label, on, toggle }: { label: string; on: boolean; toggle: () => void }): VNode {
  return (
    <button type="button" role="switch" aria-checked={on} onClick={toggle}>
      {label} <i />
    </button>
  );
}

function KeyTable({ game }: { game: Game }): VNode {
  const { bindings } = game.settings.value;
  const [rebinding, setRebinding] = useState<{ set: number; button: Button } | null>(null);
  useLayoutEffect(() => {
    if (!rebinding) return;
    const onKeyDown = (event: KeyboardEvent): void => {
      if (event.key !== "Escape" && !isBindable(event.code)) return;
      event.preventDefault();
      event.stopPropagation();
      if (event.repeat) return;
      if (event.key !== "Escape") {
        game.changeSettings({ bindings: rebind(bindings, rebinding.set, rebinding.button, event.code) });
      }
      setRebinding(null);
    };
    addEventListener("keydown", onKeyDown, { capture: true });
    return () => removeEventListener("keydown", onKeyDown, { capture: true });
  }, [rebinding]);

  const cell = (set: number, button: Button): VNode => {
    const label = game.keyLabels.of(bindings[set][button]);
    const waiting = rebinding?.set === set && rebinding.button === button;
    return (
      <td key={set}>
        <button
          type="button"
          class="small binding"
          aria-label={`Player ${set + 1} ${ACTIONS[button]}: ${waiting ? "press a key" : label}`}
          aria-pressed={waiting}
          onClick={() => setRebinding({ set, button })}
          onBlur={() => setRebinding(null)}
          // If Space was just bound, Firefox would treat its release as another press of this button.
          onKeyUp={(event) => event.code === bindings[set][button] && event.preventDefault()}
        >
          {waiting ? "Press a key" : <Key label={label} />}
        </button>
      </td>
    );
  };
  return (
    <section class="panel keys keyboard-only">
      <table>
        <thead>
          <tr>
            <th scope="col">
              <h3>Keys</h3>
            </th>
            <th scope="col">Player 1</th>
            <th scope="col">Player 2</th>
          </tr>
        </thead>
        <tbody>
          {BUTTONS.map((button) => (
            <tr key={button}>
              <th scope="row">{ACTIONS[button]}</th>
              {[0, 1].map((set) => cell(set, button))}
            </tr>
          ))}
        </tbody>
      </table>
    </section>
  );
}
