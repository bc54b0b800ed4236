/** A canvas over the scene, on which the inspector draws collider outlines and a click selects an entity. */
import type { TerrainGrid } from "../../engine/map/mod.ts";
import type { Outline, OutlinesView } from "../../engine/protocol/inspector.ts";
import type { Area } from "../art/area.ts";
import type { InspectorContext } from "./inspector_context.ts";
import type { InspectorStore } from "./inspector_store.ts";
import { tracePart, traceTerrain } from "./outline_paths.ts";

const INK = "#1b1433";
const SELECTED = "#ffc93c";
const COLORS: Readonly<Record<Outline["kind"], string>> = {
  solid: "#9be04a",
  fish: "#4fe3d0",
  hazard: "#ff5c5e",
  sensor: "#c9adff",
  disabled: "#b9c8dc",
};
/** If more outlines than this share a colour, they are drawn as thin lines with no fill. */
const MAX_FILLED_OUTLINES = 150;
/** Selects the elements over the scene that handle their own clicks. */
const CLICK_BLOCKERS = "button, .panel, .touch, .reload-status";

/** Adds the overlay to the page. Returns a function that removes it. */
export function openColliderOverlay(game: InspectorContext, store: InspectorStore): () => void {
  const canvas = Object.assign(document.createElement("canvas"), { className: "outlines" });
  document.getElementById("stage")!.append(canvas);
  const context = canvas.getContext("2d")!;
  let shown: Area | undefined;
  let drawn: readonly unknown[] = [];
  let ground: { readonly grid: TerrainGrid; readonly path: Path2D } | undefined;

  game.inspector.onRender = (view, tick) => {
    shown = tick === undefined ? undefined : view;
    const [width, height] = [canvas.clientWidth, canvas.clientHeight];
    const outlines = tick === undefined ? undefined : store.outlinesAt(tick);
    const grid = shown && store.showOutlines.value ? game.round.value?.terrain : undefined;
    const now = [outlines, grid, width, height, ...[view.left, view.top, view.right].map((it) => it.toFixed(1))];
    if (now.every((part, index) => part === drawn[index])) return;
    drawn = now;

    const density = Math.min(2, devicePixelRatio);
    const [across, down] = [Math.round(width * density), Math.round(height * density)];
    if (canvas.width !== across || canvas.height !== down) [canvas.width, canvas.height] = [across, down];
    context.reset();
    const zoom = width / (view.right - view.left);
    context.scale(zoom * density, zoom * density);
    context.translate(-view.left, -view.top);
    context.lineJoin = context.lineCap = "round";
    if (grid) {
      if (ground?.grid !== grid) ground = { grid, path: traceTerrain(grid) };
      Object.assign(context, { strokeStyle: "#fff4dcb0", lineWidth: 1.25 / zoom }).stroke(ground.path);
    }
    if (!outlines) return;
    drawOutlines(context, outlines, 1 / zoom);
    context.setTransform(density, 0, 0, density, 0, 0);
    if (outlines.omitted > 0) {
      drawCaption(context, `${outlines.omitted.toLocaleString("en-US")} more are not outlined`, height);
    }
  };

  const pick = ({ target, clientX, clientY }: MouseEvent): void => {
    const onScene = target instanceof Element && target.closest(".page") && !target.closest(CLICK_BLOCKERS);
    if (!shown || !onScene || game.screen.value !== "play") return;
    const { left, top, width } = canvas.getBoundingClientRect();
    const scale = (shown.right - shown.left) / width;
    store.tab.value = "entities";
    store.send({ do: "pick", x: shown.left + (clientX - left) * scale, y: shown.top + (clientY - top) * scale });
  };
  // Not "click": the entity under the pointer may have moved by the time that the button is released.
  addEventListener("mousedown", pick);
  return () => {
    removeEventListener("mousedown", pick);
    game.inspector.onRender = undefined;
    canvas.remove();
  };
}

/** `pixel` is the size of one screen pixel in world units. */
function drawOutlines(context: CanvasRenderingContext2D, { outlines, selected }: OutlinesView, pixel: number): void {
  const colorOf = ({ entity, kind }: Outline): string => entity === selected?.entity ? SELECTED : COLORS[kind];
  // The selected entity's outline is listed first, so draw in reverse to put it on top.
  for (const [color, group] of [...Map.groupBy(outlines, colorOf)].reverse()) {
    const path = new Path2D();
    for (const { parts } of group) for (const part of parts) tracePart(path, part);
    const width = (color === SELECTED ? 2.5 : 1.5) * pixel;
    if (group.length <= MAX_FILLED_OUTLINES) {
      Object.assign(context, { fillStyle: `${color}30` }).fill(path);
      Object.assign(context, { strokeStyle: `${INK}a0`, lineWidth: width + 2 * pixel }).stroke(path);
    }
    Object.assign(context, { strokeStyle: color, lineWidth: group.length <= MAX_FILLED_OUTLINES ? width : pixel })
      .stroke(path);
  }
  if (!selected) return;
  const cross = new Path2D();
  for (const [x, y] of [[7, 0], [0, 7]]) {
    cross.moveTo(selected.x - x * pixel, selected.y - y * pixel);
    cross.lineTo(selected.x + x * pixel, selected.y + y * pixel);
  }
  Object.assign(context, { strokeStyle: INK, lineWidth: 5 * pixel }).stroke(cross);
  Object.assign(context, { strokeStyle: SELECTED, lineWidth: 2 * pixel }).stroke(cross);
}

function drawCaption(context: CanvasRenderingContext2D, text: string, height: number): void {
  Object.assign(context, { font: '600 14px "Fredoka Variable"', strokeStyle: INK, lineWidth: 4, fillStyle: "#fff4dc" });
  context.strokeText(text, 10, height - 10);
  context.fillText(text, 10, height - 10);
}
