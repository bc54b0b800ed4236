/** The SDK's components and events for widgets: the text, bars, images and buttons that a mod puts on the screen. */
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

/** The input of a button's `onPress` system: who pressed which button. */
export interface Press {
  /** The seat of the player. */
  readonly seat: number;
  /** That player's fish, dead or alive. */
  readonly fish: Entity;
  /** The entity with the `UiButton`. */
  readonly button: Entity;
}

/**
 * Shows the entity's widget, and its descendants, on the screen.
 *
 * @example
 * ```ts
 * commands.spawn(OnScreen({ anchor: "top" }), UiText({ text: "Sudden death!" }));
 * ```
 */
export const OnScreen: ComponentType<{
  /** The part of the screen where it is shown. */
  anchor: Field<
    "topLeft" | "top" | "topRight" | "left" | "center" | "right" | "bottomLeft" | "bottom" | "bottomRight",
    Uint8Array
  >;
  /** The only seat that sees it, or -1 for everybody. */
  seat: Field<number, Int8Array>;
  /** Among widgets with the same anchor, a lower order comes first. */
  order: Field<number, Float64Array>;
}, true> = defineComponent({
  id: "01MA8HTXZEF43Q8SEP7VB6BZ5P",
  name: "OnScreen",
  fields: { anchor: field.enum(ANCHORS), seat: field.i8(-1), order: field.f64(0) },
});

/**
 * A text widget.
 *
 * @example
 * ```ts
 * commands.spawn(OnScreen({ anchor: "top" }), UiText({ text: "takes the lead!", size: "large", player: 0 }));
 * ```
 */
export const UiText: ComponentType<{
  text: Field<string, never>;
  size: Field<"normal" | "small" | "large", Uint8Array>;
  /** As in `0xffc93c`. */
  color: Field<number, Uint32Array>;
  /** A seat whose player's name is shown before the text, or -1 for none. */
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

/**
 * A progress bar widget, filled to `value` out of `max`.
 *
 * @example
 * ```ts
 * commands.spawn(OnScreen({ anchor: "bottom" }), UiBar({ value: 3, max: 10, label: "Air" }));
 * ```
 */
export const UiBar: ComponentType<{
  value: Field<number, Float64Array>;
  max: Field<number, Float64Array>;
  label: Field<string, never>;
  /** In pixels. */
  width: Field<number, Float64Array>;
  /** As in `0xffc93c`. */
  color: Field<number, Uint32Array>;
  /** A seat whose player's colour is used instead of `color`, or -1 for none. */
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

/**
 * An image widget.
 *
 * @example
 * ```ts
 * commands.spawn(OnScreen({ anchor: "topRight" }), UiImage({ image: "crown.svg", label: "Crown" }));
 * ```
 */
export const UiImage: ComponentType<{
  /** The path of an image in the mod's folder. */
  image: Field<string, never>;
  /** What screen readers say. */
  label: Field<string, never>;
  /** With `height`, its size in pixels. */
  width: Field<number, Float64Array>;
  height: Field<number, Float64Array>;
  /** A seat whose fish's face is shown if there is no `image`, or -1 for none. */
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

/**
 * A button widget. A press triggers {@link Pressed} on the entity, and runs `onPress`.
 *
 * @example
 * ```ts
 * const onPress = commands.registerSystem(({ commands }, { fish }: Press) => {
 *   commands.entity(fish).insert(Shield({ seconds: 2 }));
 * });
 * commands.spawn(OnScreen({ anchor: "bottomRight" }), UiButton({ label: "Shield", onPress }));
 * ```
 */
export const UiButton: ComponentType<{
  label: Field<string, never>;
  /** The path of an image in the mod's folder. */
  icon: Field<string, never>;
  /** A disabled button is shown, but cannot be pressed. */
  disabled: Field<boolean, Uint8Array>;
  /** A one-shot system, which is passed a {@link Press}. */
  onPress: Field<SystemId<Press, unknown> | null, Float64Array>;
}, true> = defineComponent({
  id: "01MA8HTXZJH1B780F4WJJMNSM5",
  name: "UiButton",
  fields: { label: field.string(), icon: field.asset(), disabled: field.bool(false), onPress: field.system<Press>() },
});

/**
 * A widget that puts its children side by side.
 *
 * @example
 * ```ts
 * commands.spawn(OnScreen(), UiRow({ panel: true }), children(UiImage({ player: 0 }), UiBar({ value: 0.5 })));
 * ```
 */
export const UiRow: ComponentType<{
  /** The space between children, in pixels. */
  gap: Field<number, Float64Array>;
  /** How children line up across the row or column. */
  align: Field<"center" | "start" | "end", Uint8Array>;
  /** Whether it has a background like the HUD's. */
  panel: Field<boolean, Uint8Array>;
}, true> = defineComponent({
  id: "01MA8HTXZJFNQTR04CMY8WBB5F",
  name: "UiRow",
  fields: { gap: field.f64(6), align: field.enum(["center", "start", "end"]), panel: field.bool(false) },
});

/**
 * A widget that puts its children one below another. Its fields are those of {@link UiRow}.
 *
 * @example
 * ```ts
 * commands.spawn(OnScreen(), UiColumn({ gap: 4 }), children(UiText({ text: "Tide" }), UiBar({ value: 0.5 })));
 * ```
 */
export const UiColumn: typeof UiRow = defineComponent({
  id: "01MA8HTXZJF5FGKRDRCSXTBZBJ",
  name: "UiColumn",
  fields: { gap: field.f64(6), align: field.enum(["center", "start", "end"]), panel: field.bool(false) },
});

/**
 * Triggered on a button that a player has pressed. It bubbles up through the button's ancestors.
 *
 * @example
 * ```ts
 * const button = commands.spawn(OnScreen({ anchor: "bottom" }), UiButton({ label: "Ready" }));
 * commands.entity(button).observe(Pressed, ({ event }) => console.log(`Seat ${event.seat} is ready`));
 * ```
 */
export const Pressed: EventType<{
  /** The seat of the player who pressed. */
  seat: Field<number, Uint8Array>;
  /** That player's fish, dead or alive. */
  fish: Field<Entity | null, Float64Array>;
}> = defineEvent({
  id: "01MA8HTXZJE8FQC0D1Y4YN51T3",
  name: "Pressed",
  fields: { seat: field.u8(0), fish: field.entity() },
  propagate: true,
});
