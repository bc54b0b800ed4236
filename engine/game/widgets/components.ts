/** The SDK's components and events for widgets: the text, bars, images and buttons that a mod puts on the screen. */
import { type ComponentType, defineComponent, defineEvent, type Entity, type EventType, field } from "../../ecs/mod.ts";
import { ANCHORS } from "../../protocol/widgets.ts";
import type { GameFields } from "../field_types.ts";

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
export const OnScreen: ComponentType<GameFields["OnScreen"], true> = defineComponent({
  id: "01MA8HTXZEF43Q8SEP7VB6BZ5P",
  name: "OnScreen",
  fields: {
    /** The part of the screen where it is shown. */
    anchor: field.enum(ANCHORS),
    /** The only seat that sees it, or -1 for everybody. */
    seat: field.i8(-1),
    /** Among widgets with the same anchor, a lower order comes first. */
    order: field.f64(0),
  },
});

/**
 * A text widget.
 *
 * @example
 * ```ts
 * commands.spawn(OnScreen({ anchor: "top" }), UiText({ text: "takes the lead!", size: "large", player: 0 }));
 * ```
 */
export const UiText: ComponentType<GameFields["UiText"], true> = defineComponent({
  id: "01MA8HTXZJKZBY1RJ8408E3ZC8",
  name: "UiText",
  fields: {
    text: field.string(),
    size: field.enum(["normal", "small", "large"]),
    /** As in `0xffc93c`. */
    color: field.u32(CREAM),
    /** A seat whose player's name is shown before the text, or -1 for none. */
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
export const UiBar: ComponentType<GameFields["UiBar"], true> = defineComponent({
  id: "01MA8HTXZJGZAQ8TQZ59XC0XYS",
  name: "UiBar",
  fields: {
    value: field.f64(0),
    max: field.f64(1),
    label: field.string(),
    /** In pixels. */
    width: field.f64(128),
    /** As in `0xffc93c`. */
    color: field.u32(AQUA),
    /** A seat whose player's colour is used instead of `color`, or -1 for none. */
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
export const UiImage: ComponentType<GameFields["UiImage"], true> = defineComponent({
  id: "01MA8HTXZJ43R9J8Y03P0R2EA4",
  name: "UiImage",
  fields: {
    /** The path of an image in the mod's folder. */
    image: field.asset(),
    /** What screen readers say. */
    label: field.string(),
    /** With `height`, its size in pixels. */
    width: field.f64(32),
    height: field.f64(32),
    /** A seat whose fish's face is shown if there is no `image`, or -1 for none. */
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
export const UiButton: ComponentType<GameFields["UiButton"], true> = defineComponent({
  id: "01MA8HTXZJH1B780F4WJJMNSM5",
  name: "UiButton",
  fields: {
    label: field.string(),
    /** The path of an image in the mod's folder. */
    icon: field.asset(),
    /** A disabled button is shown, but cannot be pressed. */
    disabled: field.bool(false),
    /** A one-shot system, which is passed a {@link Press}. */
    onPress: field.system<Press>(),
  },
});

/**
 * A widget that puts its children side by side.
 *
 * @example
 * ```ts
 * commands.spawn(OnScreen(), UiRow({ panel: true }), children(UiImage({ player: 0 }), UiBar({ value: 0.5 })));
 * ```
 */
export const UiRow: ComponentType<GameFields["UiRow"], true> = defineComponent({
  id: "01MA8HTXZJFNQTR04CMY8WBB5F",
  name: "UiRow",
  fields: {
    /** The space between children, in pixels. */
    gap: field.f64(6),
    /** How children line up across the row or column. */
    align: field.enum(["center", "start", "end"]),
    /** Whether it has a background like the HUD's. */
    panel: field.bool(false),
  },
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
  fields: UiRow.fields,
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
export const Pressed: EventType<GameFields["Pressed"]> = defineEvent({
  id: "01MA8HTXZJE8FQC0D1Y4YN51T3",
  name: "Pressed",
  fields: {
    /** The seat of the player who pressed. */
    seat: field.u8(0),
    /** That player's fish, dead or alive. */
    fish: field.entity(),
  },
  propagate: true,
});
