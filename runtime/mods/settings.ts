import * as v from "valibot";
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

/** A choice that a mod offers to the host. */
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
