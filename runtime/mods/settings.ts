/** The schemas of the settings that a mod declares in `mod.json`, and validation of the values chosen for them. */
import * as v from "valibot";
import { quote } from "../../engine/text/mod.ts";
import { MAX_SETTINGS } from "./limits.ts";

const MAX_TEXT_LENGTH = 1000;
const MAX_OPTIONS = 64;

const Label = v.pipe(v.string(), v.nonEmpty(), v.maxLength(80));
const Finite = v.pipe(v.number(), v.finite());
const described = {
  title: v.optional(Label),
  description: v.optional(v.pipe(v.string(), v.maxLength(MAX_TEXT_LENGTH))),
};

const NumberSetting = v.pipe(
  v.object({
    ...described,
    type: v.literal("number"),
    default: Finite,
    min: v.optional(Finite),
    max: v.optional(Finite),
    step: v.optional(v.pipe(Finite, v.gtValue(0))),
  }),
  v.forward(
    v.check(
      ({ default: value, min = -Infinity, max = Infinity }) => min <= value && value <= max,
      "must lie between min and max",
    ),
    ["default"],
  ),
);

const ToggleSetting = v.object({ ...described, type: v.literal("toggle"), default: v.boolean() });

const ChoiceSetting = v.pipe(
  v.object({
    ...described,
    type: v.literal("choice"),
    default: v.string(),
    options: v.pipe(
      v.array(Label),
      v.nonEmpty(),
      v.maxLength(MAX_OPTIONS),
      v.check((options) => new Set(options).size === options.length, "must not repeat an option"),
    ),
  }),
  v.forward(v.check((setting) => setting.options.includes(setting.default), "must be one of the options"), ["default"]),
);

const TextSetting = v.pipe(
  v.object({
    ...described,
    type: v.literal("text"),
    default: v.string(),
    maxLength: v.optional(v.pipe(v.number(), v.integer(), v.minValue(1), v.maxValue(MAX_TEXT_LENGTH)), MAX_TEXT_LENGTH),
  }),
  v.forward(v.check((setting) => setting.default.length <= setting.maxLength, "must fit in maxLength"), ["default"]),
);

const SettingSchema = v.variant("type", [NumberSetting, ToggleSetting, ChoiceSetting, TextSetting]);

/** One setting that a mod declares for the host to choose. */
export type Setting = v.InferOutput<typeof SettingSchema>;

export const SettingsSchema = v.pipe(
  v.record(
    v.pipe(v.string(), v.regex(/^[a-zA-Z][\w-]{0,63}$/, "must be a letter, then up to 63 letters, digits, _ or -")),
    SettingSchema,
  ),
  v.maxEntries(MAX_SETTINGS),
);

export function defaultSettings(settings: Readonly<Record<string, Setting>>): Record<string, Setting["default"]> {
  return Object.fromEntries(Object.entries(settings).map(([name, setting]) => [name, setting.default]));
}

/** The rule that a value breaks, as in "must be at most 5", or undefined if the value is valid. */
export function checkSetting(setting: Setting, value: unknown): string | undefined {
  switch (setting.type) {
    case "toggle":
      return typeof value === "boolean" ? undefined : "must be true or false";
    case "choice":
      return setting.options.includes(value as string)
        ? undefined
        : `must be ${setting.options.map(quote).join(" or ")}`;
    case "text":
      if (typeof value !== "string") return "must be text";
      return value.length > setting.maxLength ? `must have at most ${setting.maxLength} characters` : undefined;
    case "number": {
      const { min = -Infinity, max = Infinity, step = 0.5 } = setting;
      if (typeof value !== "number" || !Number.isFinite(value)) return "must be a number";
      if (value < min) return `must be at least ${min}`;
      if (value > max) return `must be at most ${max}`;
      // A mod that counts things may rely on whole numbers. Any other step only guides the slider.
      const counts = [step, setting.min ?? 0, setting.default].every(Number.isInteger);
      return counts && !Number.isInteger(value) ? "must be a whole number" : undefined;
    }
  }
}
