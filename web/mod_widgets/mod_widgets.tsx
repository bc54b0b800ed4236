/** Lays out the mods' widget panels at nine anchors on the screen, and lets the number keys press their buttons. */
import type { ReadonlySignal } from "@preact/signals";
import type { VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { AssetId, ButtonView, Look, PanelView, WidgetView } from "../../engine/protocol/mod.ts";
import { ANCHORS } from "../../engine/protocol/widgets.ts";
import { assetUrl as servedAssetUrl } from "../session/mod.ts";
import { playerColorStyle } from "../ui/mod.ts";
import { Widget, type WidgetContext } from "./widget.tsx";

const ANCHOR_ROWS = [ANCHORS.slice(0, 3), ANCHORS.slice(3, 6), ANCHORS.slice(6)];
const NUMBER_KEYS = 9;

interface Props {
  readonly panels: ReadonlySignal<readonly PanelView[]>;
  /** The players, in seat order. */
  readonly seats: readonly Look[];
  /** The seats that are played at this screen. A press on a panel that everybody sees counts as the first one's. */
  readonly mine: readonly number[];
  /** The height of the HUD, in CSS pixels. */
  readonly top: ReadonlySignal<number>;
  /** The height of the controls along the bottom of the screen, in CSS pixels. */
  readonly bottom?: ReadonlySignal<number>;
  /** Where images come from, if not from the server. */
  readonly assetUrl?: (id: AssetId) => string;
  /** Without it, the buttons are disabled. */
  readonly onPress?: (seat: number, widget: number) => void;
}

/** The mods' widgets that the people at this screen may see. */
export function ModWidgets(props: Props): VNode | null {
  const shown = props.panels.value.filter(({ seat }) => seat === null || props.mine.includes(seat));
  return shown.length > 0 ? <Layer {...props} shown={shown} /> : null;
}

function Layer(
  { shown, seats, mine, top, bottom, assetUrl = servedAssetUrl, onPress }: Props & { shown: readonly PanelView[] },
): VNode {
  const pressOn = ({ seat }: PanelView): WidgetContext["press"] =>
    onPress && mine.length > 0 ? (button) => button.disabled || onPress(seat ?? mine[0], button.id) : undefined;
  const at = (anchor: PanelView["anchor"]): PanelView[] => shown.filter((panel) => panel.anchor === anchor);
  const numbered = ANCHORS.flatMap(at)
    .flatMap((panel) => buttonsIn(panel.root).map((button) => ({ button, press: pressOn(panel) })))
    .slice(0, NUMBER_KEYS);
  const numberedButtons = numbered.map(({ button }) => button.id);

  // One listener for the layer's whole life. If each render replaced it, a key that causes a render could be missed.
  const latest = useRef(numbered);
  latest.current = numbered;
  useLayoutEffect(() => {
    const listener = (event: KeyboardEvent): void => {
      // A digit that is bound to a fish's button arrives with `defaultPrevented` set.
      if (event.defaultPrevented || event.repeat || event.ctrlKey || event.altKey || event.metaKey) return;
      const chosen = latest.current[Number(/^(?:Digit|Numpad)([1-9])$/.exec(event.code)?.[1]) - 1];
      chosen?.press?.(chosen.button);
    };
    addEventListener("keydown", listener);
    return () => removeEventListener("keydown", listener);
  }, []);

  const draw = (panel: PanelView): VNode => {
    // On a shared screen, a panel for one player says whose it is.
    const owner = mine.length > 1 && panel.seat !== null ? seats[panel.seat] : undefined;
    return (
      <div key={panel.root.id} class="mod-panel" role="group" aria-label={`Mod ${panel.mod}`}>
        {owner && <bdi class="who outlined" style={playerColorStyle(owner)}>{owner.name}</bdi>}
        <Widget
          view={panel.root}
          context={{ seats, numberedButtons, assetUrl, mod: panel.mod, press: pressOn(panel) }}
        />
      </div>
    );
  };
  return (
    <div class="mod-widgets" style={{ "--hud": `${top.value}px`, "--foot": `${bottom?.value ?? 0}px` }}>
      {ANCHOR_ROWS.map((anchors) => (
        <div key={anchors[0]} class="mod-band">
          {anchors.map((anchor) => (
            <div key={anchor} class="mod-anchor" data-anchor={anchor}>{at(anchor).map(draw)}</div>
          ))}
        </div>
      ))}
    </div>
  );
}

function buttonsIn(widget: WidgetView): ButtonView[] {
  return widget.kind === "button" ? [widget] : "children" in widget ? widget.children.flatMap(buttonsIn) : [];
}
