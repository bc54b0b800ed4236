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

Deno.test("settings still change where storage is blocked", () => {
  const settings = loadSettings(() => {
    throw new DOMException("blocked", "SecurityError");
  });
  settings.value = { ...settings.value, muted: true };
  assert.equal(settings.value.muted, true);
});

Deno.test("taking another button's key swaps the two, and Space jumps until it is taken", () => {
  const swapped = rebind(DEFAULT_BINDINGS, 0, "fire", "ArrowUp");
  assert.deepEqual([swapped[0].fire, swapped[1].jump], ["ArrowUp", "KeyF"]);
  assert.deepEqual(bindingOf(swapped, "Space"), { set: 0, button: "jump" });
  assert.deepEqual(bindingOf(rebind(swapped, 1, "grab", "Space"), "Space"), { set: 1, button: "grab" });
});
