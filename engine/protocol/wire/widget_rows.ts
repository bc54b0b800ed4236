/** Flattens trees of widgets into rows for encoding, and rebuilds the trees from decoded rows. */
import type { BarView, ButtonView, GroupView, ImageView, PanelView, TextView, WidgetView } from "../widgets.ts";
import { damagedFrame } from "./bits.ts";

/**
 * One widget of any kind. A parent comes before its children, so `depth` is enough to rebuild the tree. `words` is the
 * widget's text or label.
 */
export type WidgetRow =
  & Pick<WidgetView, "id" | "kind">
  & Omit<PanelView, "root">
  & Pick<TextView, "size" | "color" | "player">
  & Pick<BarView, "fill">
  & Pick<ImageView, "image" | "width" | "height">
  & Pick<ButtonView, "disabled">
  & Pick<GroupView, "gap" | "align" | "panel">
  & { readonly depth: number; readonly words: string };

/** The values of the columns that a kind of widget does not use. */
const UNUSED = {
  image: "",
  size: "normal",
  color: 0,
  player: null,
  fill: 0,
  width: 0,
  height: 0,
  disabled: false,
  gap: 0,
  align: "center",
  panel: false,
} as const;

/** Flattens panels into rows, so that a change to one widget is encoded as a change to one row. */
export function widgetRows(panels: readonly PanelView[]): WidgetRow[] {
  const rows: WidgetRow[] = [];
  for (const { root, ...placement } of panels) {
    const add = (widget: WidgetView, depth: number): void => {
      const words = "text" in widget ? widget.text : "label" in widget ? widget.label : "";
      rows.push({ ...UNUSED, ...placement, ...widget, depth, words, ...("icon" in widget && { image: widget.icon }) });
      for (const child of "children" in widget ? widget.children : []) add(child, depth + 1);
    };
    add(root, 0);
  }
  return rows;
}

/** The inverse of {@link widgetRows}. */
export function panelsOf(rows: readonly WidgetRow[]): PanelView[] {
  const panels: PanelView[] = [];
  const childrenByDepth: (WidgetView[] | undefined)[] = [];
  for (const row of rows) {
    const children: WidgetView[] = [];
    const widget = widgetOf(row, children);
    const siblings = childrenByDepth[row.depth - 1];
    if (row.depth === 0) panels.push({ mod: row.mod, anchor: row.anchor, seat: row.seat, root: widget });
    else if (siblings) siblings.push(widget);
    else throw damagedFrame("a widget has no parent");
    childrenByDepth.length = row.depth;
    childrenByDepth.push("children" in widget ? children : undefined);
  }
  return panels;
}

function widgetOf(row: WidgetRow, children: readonly WidgetView[]): WidgetView {
  const { kind, id, words: label, image, color, player, width } = row;
  switch (kind) {
    case "text":
      return { kind, id, text: label, size: row.size, color, player };
    case "bar":
      return { kind, id, fill: row.fill, label, width, color, player };
    case "image":
      return { kind, id, image, label, width, height: row.height, player };
    case "button":
      return { kind, id, label, icon: image, disabled: row.disabled };
    case "row":
    case "column":
      return { kind, id, gap: row.gap, align: row.align, panel: row.panel, children };
  }
}
