/**
 * The systems for mods' widgets: they deliver button presses, warn about limits, and list the widgets for each frame.
 */
import { type Author, type Core, coreOf } from "../../ecs/internal.ts";
import { type Entity, exists, or, type Query, query, read, withAll, type WorldView } from "../../ecs/mod.ts";
import type { PanelView, WidgetPress, WidgetView } from "../../protocol/frame.ts";
import { quote } from "../../text/mod.ts";
import type { GameContext } from "../game_context.ts";
import { authorOf, countByAuthor } from "../fair_share.ts";
import { rosterOf } from "../fish/roster.ts";
import { GAME_FUEL } from "../fuel_costs.ts";
import { ticksIn } from "../ticks.ts";
import { OnScreen, Pressed, UiBar, UiButton, UiColumn, UiImage, UiRow, UiText } from "./components.ts";
import { layOutWidgets, MAX_WIDGETS_PER_MOD, type WidgetLayout, type WidgetRoot } from "./layout.ts";

/** The limit in one tick. Handling a press costs a mod fuel, and a player must not be able to use all of it up. */
export const MAX_PRESSES_PER_SEAT = 4;
const CHECK_PERIOD = ticksIn(1);

const WIDGET_TYPES = [UiText, UiBar, UiImage, UiButton, UiRow, UiColumn];
const TERMS = [read(OnScreen)] as const;
const ROOTS = { roots: query(...TERMS) };

/** `pressesOf` returns the current tick's presses. Returns a function that lists the visible widgets. */
export function installWidgets(game: GameContext, pressesOf: () => readonly WidgetPress[]): () => readonly PanelView[] {
  const { world, warn } = game;
  const core = coreOf(world);
  // Register these now. Otherwise the first frame to read one would register it, and drawing would change the world.
  world.register(...WIDGET_TYPES);
  installPresses(game, pressesOf);

  // Check the limits here too, because a headless simulation draws no frames and the modder still needs the warnings.
  world.addSystem({
    name: "game/widget-limits",
    stage: "last",
    runIf: exists(OnScreen),
    queries: { ...ROOTS, widgets: query(or(...WIDGET_TYPES.map((type) => withAll(type)))) },
    run({ roots, widgets, world, time }): void {
      const counts = new Map<Author, number>();
      widgets.chunks((count, entities) => countByAuthor(core, entities, count, counts));
      for (const [{ supervisor }, count] of counts) {
        supervisor?.charge(Math.min(count, MAX_WIDGETS_PER_MOD) * GAME_FUEL.shownWidget);
      }
      if (time.tick % CHECK_PERIOD !== 0) return;
      for (const [problem, author] of layOut(core, roots, world).problems) warn(problem, author);
    },
  });

  const panels = world.registerSystem({
    name: "widget views",
    queries: ROOTS,
    run: ({ roots, world }): readonly PanelView[] => roots.count() === 0 ? [] : layOut(core, roots, world).panels,
  });
  return () => world.runSystem(panels);
}

function installPresses({ world, warn }: GameContext, pressesOf: () => readonly WidgetPress[]): void {
  const core = coreOf(world);
  // Each press is checked just before it is delivered, since the previous one may have removed the button.
  const deliver = world.registerSystem({
    name: "deliver a press",
    queries: ROOTS,
    run({ roots, world, commands }, { seat, widget }: WidgetPress): void {
      const button = widget as Entity;
      if (!world.has(button, UiButton)) return;
      roots.each((_, root) => core.chargeFor(root, GAME_FUEL.panel));
      const shown = layOut(core, roots, world).panels.some((panel) =>
        (panel.seat ?? seat) === seat && hasEnabledButton(panel.root, button)
      );
      if (shown) commands.trigger(Pressed({ seat, fish: rosterOf(world)[seat] }), button);
    },
  });

  world.addSystem({
    name: "game/presses",
    stage: "first",
    runIf: exists(UiButton),
    run({ world, commands }): void {
      const counts = rosterOf(world).map(() => 0);
      for (const press of pressesOf()) {
        if (press.seat in counts && counts[press.seat]++ < MAX_PRESSES_PER_SEAT) commands.runSystem(deliver, press);
      }
    },
  });

  // This observer is added first, so it runs `onPress` before another observer's commands can despawn that system along
  // with its button.
  world.addObserver(Pressed, ({ event: { seat, fish }, entity: button, origin, world, commands }) => {
    const callback = button === origin && world.get(button, UiButton)?.onPress;
    if (!callback || button === null || fish === null) return;
    const [mod] = world.creditOf(button).split("/");
    // A mod must not be able to use `onPress` to run one of the game's own systems.
    if (world.isAlive(callback) && (mod === "" || world.creditOf(callback) !== "")) {
      commands.runSystem(callback, { seat, fish, button });
    } else {warn(
        `Mod ${quote(mod)} has a button whose onPress is gone, or is not a mod's one-shot system.`,
        authorOf(core, button),
      );}
  });
}

function layOut(core: Core, roots: Query<typeof TERMS>, world: WorldView): WidgetLayout {
  const found: WidgetRoot[] = [];
  roots.each(({ order }, entity) => found.push({ entity, order, author: authorOf(core, entity) }));
  return layOutWidgets(core, world, found);
}

function hasEnabledButton(widget: WidgetView, button: Entity): boolean {
  if (widget.kind === "button") return widget.id === button && !widget.disabled;
  return "children" in widget && widget.children.some((child) => hasEnabledButton(child, button));
}
