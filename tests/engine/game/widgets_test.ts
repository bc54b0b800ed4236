/** Tests how widgets appear in frames, how presses reach mods, and the limits on both. */
import assert from "node:assert/strict";
import {
  type Bundle,
  ChildOf,
  children,
  defineComponent,
  Disabled,
  type Entity,
  type Mod,
  OnScreen,
  type Press,
  Pressed,
  type SystemId,
  UiBar,
  UiButton,
  UiColumn,
  UiImage,
  UiRow,
  UiText,
} from "@rockpool/sdk";
import { widgetsOf, widgetTexts } from "../../support/widgets.ts";
import { TestGame } from "./test_game.ts";

const TWO = { players: [{ x: 200 }, { x: 600 }] };

function show(...bundles: Bundle[]) {
  return new TestGame(TWO, { ui: (mod) => bundles.forEach((bundle) => mod.spawn(bundle)) });
}

Deno.test("a frame has the widgets as data, in order, and no trace of them when there are none", () => {
  assert.ok(!("widgets" in show(UiText({ text: "on no screen" })).play(1).simulation.frame()));
  const { simulation } = show(
    [OnScreen({ order: 1 }), UiText({ text: "<b>later</b>", size: "large", color: 0xff123456, player: 1 })],
    [
      OnScreen({ anchor: "bottom", seat: 1 }),
      UiRow({ gap: 1e9, panel: true }),
      children(
        UiBar({ value: 1, max: 4, width: -5, player: 99 }),
        [UiText({ text: "hidden" }), Disabled()],
        [
          UiText({ text: "hidden too" }),
          defineComponent({ id: "01KCY0W1DGET00000000000001", name: "Shut", disabling: true })(),
        ],
        UiImage({ image: "ui:icon.svg", width: 1e9 }),
        [],
        UiButton({ label: "Go" }),
      ),
    ],
  ).play(1);
  const withoutIds = JSON.parse(
    JSON.stringify(simulation.frame().widgets, (key, value) => key === "id" ? undefined : value),
  );
  assert.deepEqual(withoutIds, [{
    mod: "ui",
    anchor: "bottom",
    seat: 1,
    root: {
      kind: "row",
      gap: 64,
      align: "center",
      panel: true,
      children: [
        { kind: "bar", fill: 0.25, label: "", width: 0, color: 0x4fe3d0, player: null },
        { kind: "image", image: "ui:icon.svg", label: "", width: 320, height: 32, player: null },
        { kind: "button", label: "Go", icon: "", disabled: false },
      ],
    },
  }, {
    mod: "ui",
    anchor: "topLeft",
    seat: null,
    root: { kind: "text", text: "<b>later</b>", size: "large", color: 0x123456, player: 1 },
  }]);
});

Deno.test("a bar's fill is from 0 to 1 whatever its figures", () => {
  const figures = [[5, 0], [0, 0], [-1, 1], [2, 1], [-1, -2], [1e308, 1e-308]];
  const { simulation } = show(...figures.map(([value, max]) => [OnScreen(), UiBar({ value, max })]));
  assert.deepEqual(widgetsOf(simulation).map((bar) => bar.kind === "bar" && bar.fill), [0, 0, 0, 1, 0, 1]);
});

Deno.test("a press bubbles until it is stopped, and calls back before its button can be taken away", () => {
  const observed: unknown[] = [];
  let [button, row, panel] = [] as Entity[];
  const game = new TestGame(TWO, {
    ui(mod) {
      const onPress = mod.registerSystem((_, press: Press) => void observed.push(press));
      panel = mod.spawn(OnScreen(), UiColumn());
      row = mod.spawn(UiRow(), ChildOf({ parent: panel }));
      button = mod.spawn(UiButton({ onPress }), ChildOf({ parent: row }));
      mod.entity(onPress).insert(ChildOf({ parent: button }));
      mod.entity(row).observe(Pressed, ({ event, origin, propagate }) => {
        observed.push(["row", event.seat, origin]);
        propagate(event.seat === 1);
      });
      mod.entity(panel).observe(Pressed, ({ event, commands }) => {
        observed.push(["panel", event.fish]);
        commands.entity(panel).despawn();
      });
    },
  });
  game.simulation.step([], [0, 1, 0].map((seat) => ({ seat, widget: button })));
  assert.deepEqual(observed, [
    ["row", 0, button],
    { seat: 0, fish: game.fish(0), button },
    ["row", 1, button],
    ["panel", game.fish(1)],
    { seat: 1, fish: game.fish(1), button },
  ]);
  assert.deepEqual([widgetsOf(game.play(1).simulation), game.simulation.warnings], [[], []]);
});

Deno.test("a seat can press only an enabled button that is shown to it, four times a tick", () => {
  const observed: string[] = [];
  const button = (label: string, disabled = false) => UiButton({ label, disabled });
  const game = new TestGame(TWO, {
    ui(mod) {
      mod.spawn(button("on no screen"));
      mod.spawn(OnScreen(), button("disabled", true));
      mod.spawn(OnScreen(), button("hidden"), Disabled());
      mod.spawn(OnScreen(), UiRow(), Disabled(), children(button("in a hidden row")));
      mod.spawn(OnScreen(), UiText(), children(button("under a text")));
      mod.spawn(OnScreen({ seat: 99 }), button("nobody's"));
      mod.spawn(OnScreen(), UiRow(), children(button("all"), [OnScreen({ seat: 1 }), button("second's")]));
      mod.addObserver(Pressed, ({ event, entity, origin, world }) => {
        if (entity === origin) observed.push(`${event.seat} ${world.get(entity, UiButton)?.label}`);
      });
    },
  });
  for (const widget of [-1, 0.5, NaN, 2 ** 53, ...Array(200).keys()]) {
    game.simulation.step([], [0, 1, 2, 99, -1, 0.5].map((seat) => ({ seat, widget })));
  }
  assert.deepEqual(observed.splice(0), ["0 all", "1 all", "1 second's"]);

  const widget = widgetsOf(game.simulation, 0).findLast(({ kind }) => kind === "button")!.id;
  game.simulation.step([], [...Array(100).fill({ seat: 0, widget }), { seat: 1, widget }]);
  game.play(2);
  assert.deepEqual([observed, game.simulation.warnings], [["0 all", "0 all", "0 all", "0 all", "1 all"], []]);
});

Deno.test("a callback that is gone, or is the game's own, is a warning", () => {
  const game = show([OnScreen(), UiButton()]);
  const widget = widgetsOf(game.simulation)[0].id;
  let ran = false;
  for (const onPress of [game.world.registerSystem(() => void (ran = true)), 9999]) {
    game.world.entity(widget as Entity).insert(UiButton({ onPress: onPress as SystemId<Press> }));
    game.simulation.step([], [{ seat: 0, widget }]);
  }
  assert.equal(ran, false);
  assert.deepEqual(game.simulation.warnings, [
    'Mod "ui" has a button whose onPress is gone, or is not a mod\'s one-shot system.',
  ]);
});

Deno.test("widgets past a limit are left out with a warning, and crowd out no other mod's", () => {
  const nest = (depth: number): Bundle => depth === 0 ? UiText() : [UiColumn(), children(nest(depth - 1))];
  const game = new TestGame(TWO, {
    many: (mod) => mod.spawnBatch(5000, [OnScreen(), UiText()]),
    wide: (mod) => mod.spawn(OnScreen(), UiRow(), children(...Array(5000).fill(UiBar()))),
    deep: (mod) => mod.spawn(OnScreen(), nest(20)),
    wordy: (mod) => mod.spawn(OnScreen(), UiText({ text: "🐟".repeat(5000) })),
  });
  game.simulation.step();
  assert.equal(widgetsOf(game.simulation).length, 256 + 256 + 8 + 1);
  assert.deepEqual(widgetTexts(game.simulation), [`${"🐟".repeat(59)}…`]);
  assert.deepEqual(game.simulation.warnings, [
    'Mod "many" has more than 256 widgets, so the rest are hidden.',
    'Mod "wide" has more than 256 widgets, so the rest are hidden.',
    'Mod "deep" has widgets nested more than 8 deep, so the deeper ones are hidden.',
    'Mod "wordy" has a widget with more than 120 characters, so its text is cut short.',
  ]);

  const fill = (mod: Mod) => mod.spawnBatch(256, [OnScreen(), UiText()]);
  const last = (mod: Mod) => mod.spawn(OnScreen(), UiText({ text: "last" }));
  const { simulation } = new TestGame(TWO, { a: fill, b: fill, c: fill, d: fill, e: fill, last });
  simulation.step();
  assert.equal(widgetsOf(simulation).length, 1024);
  assert.ok(widgetTexts(simulation).includes("last"));
  assert.deepEqual(
    simulation.warnings,
    [..."abcde"].map((id) => `Mod "${id}" has widgets past the 1024 of all mods, which are hidden.`),
  );
});

Deno.test("a stopped mod's widgets go, and the others' stay", () => {
  const say = (mod: Mod) => mod.spawn(OnScreen(), UiRow(), children(UiText({ text: mod.id })));
  const game = new TestGame(TWO, { first: say, second: say });
  game.stop("first");
  assert.deepEqual(widgetTexts(game.simulation), ["second"]);
});
