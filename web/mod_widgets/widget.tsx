/** Renders one of a mod's widgets (text, bar, image, button, row or column) as HTML. */
import type { VNode } from "preact";
import type { AssetId, ButtonView, Look, WidgetView } from "../../engine/protocol/mod.ts";
import { cssColor } from "../art/mod.ts";
import { playerColorStyle, Portrait } from "../ui/mod.ts";

/** Widget lengths are pixels at this font size. They are converted to rem, so that they scale with the page. */
const PIXELS_PER_REM = 16;

/** What the widgets of one panel share. */
export interface WidgetContext {
  readonly mod: string;
  readonly seats: readonly Look[];
  /** The ids of the buttons that the keys 1 to 9 press, in order. */
  readonly numberedButtons: readonly number[];
  readonly assetUrl: (id: AssetId) => string;
  readonly press: ((button: ButtonView) => unknown) | undefined;
}

/** Renders a widget and its children. */
export function Widget({ view, context }: { view: WidgetView; context: WidgetContext }): VNode | null {
  const player = "player" in view && view.player !== null ? context.seats[view.player] : undefined;
  switch (view.kind) {
    case "text":
      return (
        <p class="mod-text outlined" data-size={view.size} style={{ color: cssColor(view.color) }}>
          {player && <bdi class="who" style={playerColorStyle(player)}>{player.name}</bdi>}
          {player && " "}
          <bdi>{view.text}</bdi>
        </p>
      );
    case "bar": {
      const color = player ? playerColorStyle(player) : { "--player": cssColor(view.color) };
      return (
        <div
          class="mod-bar"
          role="meter"
          aria-label={[player?.name, view.label].filter(Boolean).join(" ") || context.mod}
          aria-valuenow={Math.round(view.fill * 100)}
          style={{ ...color, width: rem(view.width), "--fill": `${view.fill * 100}%` }}
        >
          <bdi class="outlined">{view.label}</bdi>
        </div>
      );
    }
    case "image": {
      const size = { width: rem(view.width), height: rem(view.height) };
      if (view.image) {
        return (
          <img class="mod-picture" src={context.assetUrl(view.image)} alt={view.label} draggable={false} style={size} />
        );
      }
      return !player ? null : (
        <span
          class="face"
          role="img"
          aria-label={view.label || player.name}
          style={{ ...playerColorStyle(player), ...size }}
        >
          <Portrait look={player} crop="head" />
        </span>
      );
    }
    case "button":
      return <Button view={view} context={context} />;
    default:
      return (
        <div
          class={view.panel ? "mod-group panel" : "mod-group"}
          style={{ flexDirection: view.kind, alignItems: view.align, gap: rem(view.gap) }}
        >
          {view.children.map((child) => <Widget key={child.id} view={child} context={context} />)}
        </div>
      );
  }
}

function Button(
  { view, context: { mod, numberedButtons, assetUrl, press } }: { view: ButtonView; context: WidgetContext },
): VNode {
  const number = press ? numberedButtons.indexOf(view.id) + 1 : 0;
  return (
    <button
      type="button"
      class="mod-button small"
      title={`From the mod ${mod}`}
      disabled={view.disabled || !press}
      aria-keyshortcuts={number > 0 ? `${number}` : undefined}
      // A tap raises no click while another finger is on the touch controls, so pointers use `pointerdown`. `click`
      // handles only the keyboard, whose clicks have a `detail` of 0.
      onPointerDown={(event) => event.button === 0 && press?.(view)}
      onClick={(event) => event.detail === 0 && press?.(view)}
      // With the focus left on it, a later jump with Space could press it again.
      onMouseDown={(event) => event.preventDefault()}
      onKeyDown={(event) => event.key === "Enter" && !event.repeat && event.stopPropagation()}
    >
      {number > 0 && <kbd aria-hidden="true">{number}</kbd>}
      {view.icon && <img src={assetUrl(view.icon)} alt="" draggable={false} />}
      <bdi>{view.label}</bdi>
    </button>
  );
}

function rem(pixels: number): string {
  return `${pixels / PIXELS_PER_REM}rem`;
}
