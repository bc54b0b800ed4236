/** Tests saving and loading the browser's settings, and rebinding keys. */
import assert from "node:assert/strict";
import { bindingOf, DEFAULT_BINDINGS, loadSettings, rebind } from "../../../web/settings/mod.ts";

const KEY = "rockpool.settings";

function storageOf(items: Map<string, string>) {
  return () => ({ getItem: (key: string) => items.get(key) ?? null, setItem: items.set.bind(items) });
}

Deno.test("settings are saved with their version, and only once changed", () => {
  const items = new Map<string, string>();
  const settings = loadSettings(storageOf(items));
  assert.equal(items.size, 0);
  settings.value = { ...settings.value, volume: 0.25 };
  assert.equal(JSON.parse(items.get(KEY)!).version, 1);
  assert.equal(loadSettings(storageOf(items)).value.volume, 0.25);
});

Deno.test("settings of version 1 are read as they were written", () => {
  const data = {
    volume: 0.4,
    muted: true,
    music: false,
    bindings: [
      { left: "KeyZ", right: "KeyX", down: "KeyC", jump: "Space", fire: "KeyV", grab: "KeyB", slide: "ShiftLeft" },
      { left: "KeyJ", right: "KeyL", down: "KeyK", jump: "KeyI", fire: "Enter", grab: "KeyO", slide: "Numpad0" },
    ],
    looks: [{ name: "Eel", color: 7, species: 3 }, { name: "" }, {}, {}],
  };
  assert.deepEqual(loadSettings(storageOf(new Map([[KEY, JSON.stringify({ version: 1, data })]]))).value, data);
});

Deno.test("damaged settings, and those of another version, are backed up and replaced by the defaults", () => {
  const defaults = loadSettings(storageOf(new Map())).value;
  const twice = { ...defaults, bindings: [DEFAULT_BINDINGS[0], DEFAULT_BINDINGS[0]] };
  const saved = [{ version: 2, data: { ...defaults, muted: true } }, { version: 1, data: twice }, null];
  for (const text of ["{", ...saved.map((value) => JSON.stringify(value))]) {
    const items = new Map([[KEY, text]]);
    assert.deepEqual(loadSettings(storageOf(items)).value, defaults);
    assert.equal(items.get(`${KEY}.unreadable`), text);
  }
});

const CUSTOM = {
  volume: 0.4,
  muted: true,
  music: false,
  bindings: [
    { left: "KeyZ", right: "KeyX", down: "KeyC", jump: "Space", fire: "KeyV", grab: "KeyB", slide: "ShiftLeft" },
    { left: "KeyN", right: "KeyM", down: "KeyU", jump: "KeyI", fire: "Enter", grab: "KeyO", slide: "Numpad0" },
  ],
  looks: [{ name: "Eel", color: 7, species: 3 }, { name: "Dab" }, {}, { color: 1 }],
};

/** Loads settings from this JSON, and records the titles of the notices. */
function open(stored: unknown, items = new Map([[KEY, JSON.stringify(stored)]])) {
  const notices: string[] = [];
  const settings = loadSettings(storageOf(items), ({ title }) => notices.push(title));
  const change = (values: object) => settings.value = { ...settings.value, ...values };
  return { settings, change, items, notices, saved: () => JSON.parse(items.get(KEY)!) };
}

/** The path of each key of each object in a value. */
function pathsIn(value: unknown): string[][] {
  if (typeof value !== "object") return [];
  return Object.entries(value!).flatMap(([key, item]) => [
    ...Array.isArray(value) ? [] : [[key]],
    ...pathsIn(item).map((path) => [key, ...path]),
  ]);
}

const at = (value: unknown, path: string[]) => path.reduce((it, key) => Reflect.get(it ?? {}, key), value as object);

/** A copy of `CUSTOM` with one key replaced, or removed if `item` is undefined. */
function customWith(path: string[], item: unknown) {
  const copy = structuredClone(CUSTOM);
  Reflect.set(at(copy, path.slice(0, -1)), path.at(-1)!, item);
  return JSON.parse(JSON.stringify(copy));
}

Deno.test("a missing or invalid key gets its default and costs no other, and only an invalid one gets a notice", () => {
  const defaults = loadSettings(storageOf(new Map())).value;
  assert.deepEqual(pathsIn(defaults).filter((path) => at(CUSTOM, path) === undefined), [], "Add these to CUSTOM.");
  for (const path of pathsIn(CUSTOM)) {
    for (const item of [undefined, -1]) {
      const { settings, notices } = open({ version: 1, data: customWith(path, item) });
      assert.deepEqual(settings.value, customWith(path, at(defaults, path)), path.join());
      assert.deepEqual(notices, item ? ["Some of your settings could not be used"] : []);
    }
  }
});

Deno.test("a new button whose default key is taken gets a free one, and the player's keys stay", () => {
  const { bindings } = open({ version: 1, data: { bindings: [{ jump: "KeyQ" }, { left: "KeyW" }] } }).settings.value;
  assert.deepEqual([bindings[0].jump, bindings[1].left, bindings[0].slide], ["KeyQ", "KeyW", "ArrowLeft"]);
});

Deno.test("saving keeps the keys that a later release added, and another tab's changes", () => {
  const data = { ...customWith(["looks", "0", "hat"], 2), shake: false };
  data.bindings[1].dash = "KeyP";
  const first = open({ version: 1, data });
  const second = open(undefined, first.items);
  assert.deepEqual(first.settings.value, CUSTOM);
  first.change({ volume: 1 });
  second.change({ music: true });
  assert.deepEqual([first.saved().data, first.notices], [{ ...data, volume: 1, music: true }, []]);
});

Deno.test("settings of a later version get one notice, and are never saved over", () => {
  const newer = { version: 2, data: CUSTOM };
  const late = open({ version: 1, data: CUSTOM });
  late.items.set(KEY, JSON.stringify(newer));
  for (const { change, saved, notices } of [open(newer), late]) {
    for (const volume of [0, 1]) change({ volume });
    assert.deepEqual([saved(), notices], [newer, ["Your settings are from a newer Rockpool"]]);
  }
});

Deno.test("settings still change where storage is blocked, with a notice", () => {
  const notices: string[] = [];
  const settings = loadSettings(() => {
    throw new DOMException("blocked", "SecurityError");
  }, ({ title }) => notices.push(title));
  settings.value = { ...settings.value, muted: true };
  assert.deepEqual([settings.value.muted, notices], [true, ["Your settings cannot be saved"]]);
});

Deno.test("taking another button's key swaps the two, and Space jumps until it is taken", () => {
  const swapped = rebind(DEFAULT_BINDINGS, 0, "fire", "ArrowUp");
  assert.deepEqual([swapped[0].fire, swapped[1].jump], ["ArrowUp", "KeyF"]);
  assert.deepEqual(bindingOf(swapped, "Space"), { set: 0, button: "jump" });
  assert.deepEqual(bindingOf(rebind(swapped, 1, "grab", "Space"), "Space"), { set: 1, button: "grab" });
});
