/**
 * Converts trees of widget entities into the views that clients draw, and enforces the limits on their number and size.
 */
import type { Author, Core } from "../../ecs/internal.ts";
import type { Entity, WorldView } from "../../ecs/mod.ts";
import type { GroupView, PanelView, WidgetView } from "../../protocol/frame.ts";
import { MAX_PLAYERS } from "../../protocol/room.ts";
import { quote } from "../../text/mod.ts";
import { fairShares } from "../fair_share.ts";
import { clamp, MAX_ASSET_ID_LENGTH } from "../limits.ts";
import { OnScreen, UiBar, UiButton, UiColumn, UiImage, UiRow, UiText } from "./components.ts";

const MAX_WIDGETS = 1024;
export const MAX_WIDGETS_PER_MOD = 256;
const MAX_DEPTH = 8;
const MAX_TEXT = 120;
const MAX_SIZE = 320;
const MAX_GAP = 64;
/** A bar's fill is rounded to this many steps. Finer ones cannot be seen, and would make every frame differ. */
const FILL_STEPS = 500;

/** An entity with `OnScreen`, and the mod that spawned it. */
export interface WidgetRoot {
  readonly entity: Entity;
  readonly order: number;
  readonly author: Author;
}

/** Converts the trees. If the mods together have too many widgets, each shows its fair share. */
export function layOutWidgets(core: Core, world: WorldView, roots: readonly WidgetRoot[]): WidgetLayout {
  const sorted = roots.toSorted((a, b) => a.order - b.order || a.entity - b.entity);
  const layout = new WidgetLayout(core, world, sorted);
  const total = [...layout.counts.values()].reduce((sum, count) => sum + count, 0);
  return total <= MAX_WIDGETS ? layout : new WidgetLayout(core, world, sorted, fairShares(layout.counts, MAX_WIDGETS));
}

/** The result of one conversion. It only reads the world. */
export class WidgetLayout {
  readonly panels: PanelView[] = [];
  /** A message for each limit that was exceeded, and the mod that exceeded it. */
  readonly problems = new Map<string, Author>();
  /** How many of each mod's widgets are shown. */
  readonly counts = new Map<Author, number>();
  readonly #core: Core;
  readonly #world: WorldView;
  readonly #shares: ReadonlyMap<Author, number> | undefined;
  /** The mods that have no room for more widgets. */
  readonly #full = new Set<Author>();
  #author!: Author;

  /** `roots` are in the order of drawing. Without `shares`, each mod may show `MAX_WIDGETS_PER_MOD`. */
  constructor(core: Core, world: WorldView, roots: readonly WidgetRoot[], shares?: ReadonlyMap<Author, number>) {
    this.#core = core;
    this.#world = world;
    this.#shares = shares;
    for (const { entity, author } of roots) {
      if (this.#full.has(author)) continue;
      this.#author = author;
      const root = this.#countWithinLimits() && this.#widget(entity, 1);
      if (!root) continue;
      const { anchor, seat } = world.get(entity, OnScreen)!;
      this.panels.push({ mod: author.name, anchor, seat: seat < 0 ? null : seat, root });
    }
  }

  /**
   * Counts an entity, and returns whether it is within the limits. Entities that are not widgets count too, so that the
   * limits also bound the work.
   */
  #countWithinLimits(): boolean {
    const author = this.#author;
    const count = this.counts.get(author) ?? 0;
    if (count < (this.#shares?.get(author) ?? MAX_WIDGETS_PER_MOD)) {
      this.counts.set(author, count + 1);
      return true;
    }
    this.#full.add(author);
    this.#warn(
      count === MAX_WIDGETS_PER_MOD
        ? `more than ${MAX_WIDGETS_PER_MOD} widgets, so the rest are hidden`
        : `widgets past the ${MAX_WIDGETS} of all mods, which are hidden`,
    );
    return false;
  }

  #widget(id: Entity, depth: number): WidgetView | undefined {
    const world = this.#world;
    const text = world.get(id, UiText);
    if (text) {
      const { size, color, player } = text;
      return {
        kind: "text",
        id,
        text: this.#truncate(text.text),
        size,
        color: color & 0xffffff,
        player: seatOf(player),
      };
    }
    const button = world.get(id, UiButton);
    if (button) {
      const { label, icon, disabled } = button;
      return { kind: "button", id, label: this.#truncate(label), icon: assetOf(icon), disabled };
    }
    const bar = world.get(id, UiBar);
    if (bar) {
      const fill = bar.max > 0 ? Math.round(clamp(bar.value / bar.max, 0, 1) * FILL_STEPS) / FILL_STEPS : 0;
      const [label, width, player] = [this.#truncate(bar.label), clamp(bar.width, 0, MAX_SIZE), seatOf(bar.player)];
      return { kind: "bar", id, fill, label, width, color: bar.color & 0xffffff, player };
    }
    const image = world.get(id, UiImage);
    if (image) {
      const [width, height] = [clamp(image.width, 0, MAX_SIZE), clamp(image.height, 0, MAX_SIZE)];
      const [label, player] = [this.#truncate(image.label), seatOf(image.player)];
      return { kind: "image", id, image: assetOf(image.image), label, width, height, player };
    }
    return this.#group(id, depth);
  }

  #group(id: Entity, depth: number): GroupView | undefined {
    const world = this.#world;
    const row = world.get(id, UiRow);
    const group = row ?? world.get(id, UiColumn);
    if (!group) return undefined;
    const children: WidgetView[] = [];
    for (const child of world.related(id)) {
      if (depth === MAX_DEPTH) {
        this.#warn(`widgets nested more than ${MAX_DEPTH} deep, so the deeper ones are hidden`);
        break;
      }
      if (!this.#countWithinLimits()) break;
      // A child with its own `OnScreen` is shown as a separate panel, perhaps to fewer seats.
      const isShownHere = !world.has(child, OnScreen) && !this.#core.entities.tableOf(child)?.isHidden;
      const view = isShownHere && this.#widget(child, depth + 1);
      if (view) children.push(view);
    }
    const { gap, align, panel } = group;
    return { kind: row ? "row" : "column", id, gap: clamp(gap, 0, MAX_GAP), align, panel, children };
  }

  #truncate(text: string): string {
    if (text.length <= MAX_TEXT) return text.toWellFormed();
    this.#warn(`a widget with more than ${MAX_TEXT} characters, so its text is cut short`);
    return `${text.slice(0, MAX_TEXT - 1).replace(/[\ud800-\udbff]$/, "").toWellFormed()}…`;
  }

  #warn(what: string): void {
    this.problems.set(`Mod ${quote(this.#author.name)} has ${what}.`, this.#author);
  }
}

function seatOf(player: number): number | null {
  return player >= 0 && player < MAX_PLAYERS ? player : null;
}

function assetOf(id: string): string {
  return id.length > MAX_ASSET_ID_LENGTH ? "" : id;
}
