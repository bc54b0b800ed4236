import {
  type ComponentType,
  defineComponent,
  defineEvent,
  type Entity,
  type EventType,
  type Field,
  field,
  type SystemId,
} from "../../ecs/mod.ts";
import { ANCHORS } from "../../protocol/widgets.ts";

const CREAM = 0xfff4dc;
const AQUA = 0x4fe3d0;

/** Who pressed which button. */
export interface Press {
  /** The seat of the player. */
  readonly seat: number;
  /** That player's fish, dead or alive. */
  readonly fish: Entity;
  /** The entity with the `UiButton`. */
  readonly button: Entity;
}

/** Shows its entity's widget, with all those below it, at an `anchor`: to one `seat`, or with -1 to everybody. */
export const OnScreen: ComponentType<{
  anchor: Field<
    "topLeft" | "top" | "topRight" | "left" | "center" | "right" | "bottomLeft" | "bottom" | "bottomRight",
    Uint8Array
  >;
  seat: Field<number, Int8Array>;
  order: Field<number, Float64Array>;
}, true> = defineComponent({
  id: "01MA8HTXZEF43Q8SEP7VB6BZ5P",
  name: "OnScreen",
  fields: { anchor: field.enum(ANCHORS), seat: field.i8(-1), order: field.f64(0) },
});

/** A widget of words. With a seat as `player`, they follow that player's name. */
export const UiText: ComponentType<{
  text: Field<string, never>;
  size: Field<"normal" | "small" | "large", Uint8Array>;
  color: Field<number, Uint32Array>;
  player: Field<number, Int8Array>;
}, true> = defineComponent({
  id: "01MA8HTXZJKZBY1RJ8408E3ZC8",
  name: "UiText",
  fields: {
    text: field.string(),
    size: field.enum(["normal", "small", "large"]),
    color: field.u32(CREAM),
    player: field.i8(-1),
  },
});

/** A widget that is filled to `value` out of `max`. With a seat as `player`, it has that player's colour. */
export const UiBar: ComponentType<{
  value: Field<number, Float64Array>;
  max: Field<number, Float64Array>;
  label: Field<string, never>;
  width: Field<number, Float64Array>;
  color: Field<number, Uint32Array>;
  player: Field<number, Int8Array>;
}, true> = defineComponent({
  id: "01MA8HTXZJGZAQ8TQZ59XC0XYS",
  name: "UiBar",
  fields: {
    value: field.f64(0),
    max: field.f64(1),
    label: field.string(),
    width: field.f64(128),
    color: field.u32(AQUA),
    player: field.i8(-1),
  },
});

/** A widget that shows an `image`, or else the face of the seat `player`. Screen readers say its `label`. */
export const UiImage: ComponentType<{
  image: Field<string, never>;
  label: Field<string, never>;
  width: Field<number, Float64Array>;
  height: Field<number, Float64Array>;
  player: Field<number, Int8Array>;
}, true> = defineComponent({
  id: "01MA8HTXZJ43R9J8Y03P0R2EA4",
  name: "UiImage",
  fields: {
    image: field.asset(),
    label: field.string(),
    width: field.f64(32),
    height: field.f64(32),
    player: field.i8(-1),
  },
});

/** A widget to press. A press triggers {@link Pressed} at it, and runs the one-shot system `onPress`. */
export const UiButton: ComponentType<{
  label: Field<string, never>;
  icon: Field<string, never>;
  disabled: Field<boolean, Uint8Array>;
  onPress: Field<SystemId<Press, unknown> | null, Float64Array>;
}, true> = defineComponent({
  id: "01MA8HTXZJH1B780F4WJJMNSM5",
  name: "UiButton",
  fields: { label: field.string(), icon: field.asset(), disabled: field.bool(false), onPress: field.system<Press>() },
});

/** A widget that puts its children side by side. With `panel`, it has a backing like the HUD's. */
export const UiRow: ComponentType<{
  gap: Field<number, Float64Array>;
  align: Field<"center" | "start" | "end", Uint8Array>;
  panel: Field<boolean, Uint8Array>;
}, true> = defineComponent({
  id: "01MA8HTXZJFNQTR04CMY8WBB5F",
  name: "UiRow",
  fields: { gap: field.f64(6), align: field.enum(["center", "start", "end"]), panel: field.bool(false) },
});

/** A widget that puts its children one below another. Its fields are those of {@link UiRow}. */
export const UiColumn: typeof UiRow = defineComponent({
  id: "01MA8HTXZJF5FGKRDRCSXTBZBJ",
  name: "UiColumn",
  fields: { gap: field.f64(6), align: field.enum(["center", "start", "end"]), panel: field.bool(false) },
});

/** Aimed at a button that a player has pressed. It bubbles up through the button's ancestors. */
export const Pressed: EventType<{
  seat: Field<number, Uint8Array>;
  fish: Field<Entity | null, Float64Array>;
}> = defineEvent({
  id: "01MA8HTXZJE8FQC0D1Y4YN51T3",
  name: "Pressed",
  fields: { seat: field.u8(0), fish: field.entity() },
  propagate: true,
});
