/** The allowed options of weapon and fixture definitions, and the function that validates a definition against them. */
import { checkKeys, describe } from "../engine/ecs/internal.ts";
import { EcsError } from "../engine/ecs/mod.ts";
import { BOT_USES } from "../engine/game/items/components.ts";

/** The rule for one option: a test and a description of what it accepts, or the rules of a nested object. */
type Rule =
  & { readonly required?: boolean }
  & (
    | { readonly expected: string; readonly test: (value: unknown) => boolean }
    | { readonly options: OptionRules }
  );

/** The rules for a definition's options, by name. */
export type OptionRules = Readonly<Record<string, Rule>>;

const rule = (expected: string, test: (value: unknown) => boolean): Rule => ({ expected, test });
const required = (inner: Rule): Rule => ({ ...inner, required: true });
const isText = (value: unknown, maxLength: number): boolean =>
  typeof value === "string" && value.length > 0 && value.length <= maxLength;
const number = (min: number, max: number): Rule =>
  rule(`a number from ${min} to ${max}`, (value) => typeof value === "number" && value >= min && value <= max);
const whole = (min: number, max: number): Rule =>
  rule(`a whole number from ${min} to ${max}`, (it) => Number.isInteger(it) && Number(it) >= min && Number(it) <= max);

const FLAG = rule("true or false", (value) => typeof value === "boolean");
const IMAGE = rule('the path of an image, as in "icon.svg"', (value) => isText(value, 255));
const CALLBACK = required(
  rule(
    "a function or a generator, and not async",
    (value) => typeof value === "function" && !Object.prototype.toString.call(value).includes("Async"),
  ),
);
const DECLARED = rule("an object", (value) => typeof value === "object" && value !== null);
const SPEED = number(-6000, 6000);
const OFFSET = { options: { x: required(number(-256, 256)), y: required(number(-256, 256)) } };

const NAMED: OptionRules = {
  name: required(
    rule('1 to 64 letters, digits, "-" and "_"', (it) => typeof it === "string" && /^[\w-]{1,64}$/.test(it)),
  ),
  aliases: rule(
    "a list of up to 16 names",
    (it) => Array.isArray(it) && it.length <= 16 && it.every((name) => isText(name, 64)),
  ),
  queries: DECLARED,
  resources: DECLARED,
};

const ITEM: OptionRules = {
  ...NAMED,
  title: required(rule("1 to 64 characters", (value) => isText(value, 64))),
  icon: required(IMAGE),
  image: IMAGE,
  frames: whole(1, 256),
  fps: number(0, 120),
  size: { options: { width: required(number(1, 256)), height: required(number(1, 256)) } },
  grip: OFFSET,
  thrown: { options: { x: SPEED, y: SPEED, killsAbove: number(1, 6000) } },
  bot: {
    options: {
      use: rule(`one of "${BOT_USES.join('", "')}"`, (value) => BOT_USES.some((use) => use === value)),
      range: number(0, 100_000),
      minRange: number(0, 100_000),
    },
  },
};

/** The options of a fixture. */
export const FIXTURE: OptionRules = { ...NAMED, place: CALLBACK };

/** The options of an environmental weapon. */
export const ENVIRONMENTAL_WEAPON: OptionRules = { ...ITEM, summon: CALLBACK };

/** The options of a held weapon. */
export const HELD_WEAPON: OptionRules = {
  ...ITEM,
  ammo: whole(1, 9999),
  consumed: FLAG,
  cooldown: number(0, 600),
  automatic: FLAG,
  recoil: SPEED,
  muzzle: OFFSET,
  swing: number(-7, 7),
  fire: CALLBACK,
};

/** Throws if a definition has an option that is unknown, missing or out of range. */
export function checkOptions(action: string, given: unknown, options: OptionRules, path: string = ""): void {
  checkKeys(path ? `${action} with this ${path.slice(0, -1)}` : action, given, Object.keys(options));
  for (const [key, option] of Object.entries(options)) {
    const value = (given as Record<string, unknown>)[key];
    if (value === undefined && !option.required) continue;
    if ("options" in option) checkOptions(action, value, option.options, `${path}${key}.`);
    else if (!option.test(value)) {
      throw new EcsError(
        "invalid",
        `Cannot ${action}: ${path}${key} must be ${option.expected}, got ${describe(value)}`,
      );
    }
  }
}
