/** The mod manager's form for the settings that a mod declares. The values are saved in the active pack. */
import type { VNode } from "preact";
import { useId, useRef, useState } from "preact/hooks";
import type { ModListing, SettingValue, SettingView } from "../../engine/protocol/library.ts";
import { Icon } from "../ui/mod.ts";
import type { ModManager } from "./mod_manager.ts";

type SettingOfType<Type> = Extract<SettingView, { type: Type }>;

interface ControlProps<Type> {
  setting: SettingOfType<Type>;
  labelId: string;
  set: (value: SettingValue) => Promise<void>;
}

export function SettingsForm({ manager, mod }: { manager: ModManager; mod: ModListing }): VNode {
  return (
    <div class="mod-settings">
      <h4>Settings</h4>
      {mod.settings.map((setting) => <Field key={setting.name} manager={manager} mod={mod.id} setting={setting} />)}
      {mod.settings.some((setting) => setting.value !== setting.default) && (
        <button
          type="button"
          class="small"
          onClick={() => manager.change({ type: "resetSettings", mod: mod.id })}
        >
          <Icon name="again" /> Reset settings
        </button>
      )}
    </div>
  );
}

function Field({ manager, mod, setting: saved }: { manager: ModManager; mod: string; setting: SettingView }): VNode {
  const labelId = useId();
  const latest = useRef(0);
  // Shown until the server has answered, so that a control does not jump back in the meantime.
  const [pending, setPending] = useState<SettingValue>();
  const [error, setError] = useState<string>();
  async function set(value: SettingValue): Promise<void> {
    const request = ++latest.current;
    setPending(value);
    const reason = await manager.change({ type: "set", mod, name: saved.name, value });
    if (request !== latest.current) return;
    setPending(undefined);
    setError(reason);
  }
  const setting = { ...saved, value: pending ?? saved.value } as SettingView;
  const shared = { labelId, set };
  return (
    <div class="mod-field" data-type={setting.type}>
      <div>
        <b id={labelId}>
          <bdi>{setting.title ?? setting.name}</bdi>
        </b>
        {setting.description && <p class="quiet">{setting.description}</p>}
      </div>
      {setting.type === "number" && <NumberControl setting={setting} {...shared} />}
      {setting.type === "toggle" && <ToggleControl setting={setting} {...shared} />}
      {setting.type === "choice" && <ChoiceControl setting={setting} {...shared} />}
      {setting.type === "text" && <TextControl setting={setting} {...shared} />}
      {error && <p class="failed">{error}</p>}
    </div>
  );
}

function NumberControl({ setting, labelId, set }: ControlProps<"number">): VNode {
  const { value, min, max, step } = setting;
  const [typed, setTyped] = useState<string>();
  const problem = typed === undefined ? undefined : validateNumber(readNumber(typed), setting);
  return (
    <div class="number">
      {min !== undefined && max !== undefined && min < max && (
        <input
          type="range"
          aria-labelledby={labelId}
          {...{ min, max, value }}
          step={step ?? 10 ** Math.floor(Math.log10((max - min) / 10))}
          style={{ "--filled": `${(value - min) / (max - min) * 100}%` }}
          onInput={({ currentTarget }) => set(currentTarget.valueAsNumber)}
        />
      )}
      <input
        type="text"
        // A phone's number pad has no minus sign.
        inputMode={min !== undefined && min >= 0 ? "decimal" : "text"}
        aria-labelledby={labelId}
        aria-invalid={problem !== undefined}
        value={typed ?? String(value)}
        onInput={({ currentTarget: { value: text } }) => {
          setTyped(text);
          if (!validateNumber(readNumber(text), setting)) void set(readNumber(text));
        }}
        onBlur={() => setTyped(undefined)}
      />
      {problem && <p class="failed">{problem}</p>}
    </div>
  );
}

function ToggleControl({ setting: { value }, labelId, set }: ControlProps<"toggle">): VNode {
  return (
    <button
      type="button"
      role="switch"
      class="bare"
      aria-labelledby={labelId}
      aria-checked={value}
      onClick={() => set(!value)}
    >
      <i />
    </button>
  );
}

function ChoiceControl({ setting: { value, options }, labelId, set }: ControlProps<"choice">): VNode {
  return (
    <div class="choices" role="group" aria-labelledby={labelId}>
      {options.map((option) => (
        <button
          key={option}
          type="button"
          class="small"
          aria-pressed={option === value}
          onClick={() => set(option)}
        >
          {option}
        </button>
      ))}
    </div>
  );
}

function TextControl({ setting: { value, maxLength }, labelId, set }: ControlProps<"text">): VNode {
  return (
    <input
      type="text"
      aria-labelledby={labelId}
      {...{ value, maxLength }}
      onInput={(event) => set(event.currentTarget.value)}
    />
  );
}

/** Accepts a decimal comma, which is what number pads have in much of the world. */
function readNumber(text: string): number {
  return text.trim() === "" ? NaN : Number(text.replace(",", "."));
}

function validateNumber(
  number: number,
  { min = -Infinity, max = Infinity }: SettingOfType<"number">,
): string | undefined {
  if (!Number.isFinite(number)) return "Type a number.";
  if (number < min) return `The minimum is ${min}.`;
  return number > max ? `The maximum is ${max}.` : undefined;
}
