/** The players who share this screen: which input device each uses, and the buttons that are sent for each. */
import { effect, type Signal } from "@preact/signals";
import * as v from "valibot";
import { type ButtonMask, type Look, maskOf, MAX_LOCAL_PLAYERS } from "../../engine/protocol/mod.ts";
import type { PageSession } from "../session/mod.ts";
import { type BrowserSettings, storedSignal } from "../settings/mod.ts";

/** A set of keys or a gamepad. The touch controls are not a device: they always control the first player. */
export type InputDevice = `keys${number}` | `pad${number}`;

type InputSource = InputDevice | "touch";

const MOVEMENT = maskOf("left", "right", "down", "jump");
const ACTIONS = maskOf("jump", "fire", "grab", "slide");

const DeviceSchema = v.custom<InputDevice>((name) => typeof name === "string" && /^(keys[01]|pad\d+)$/.test(name));

/** Maps devices to player slots, and tells the server when a player joins, leaves or changes buttons. */
export class LocalPlayers {
  /** Each slot's device. It is kept in `sessionStorage`, so that a reload gives everyone their own fish back. */
  readonly devices: Signal<readonly (InputDevice | null)[]>;
  readonly #session: PageSession;
  readonly #settings: Signal<BrowserSettings>;
  readonly #held = new Map<InputSource, ButtonMask>();
  /** Buttons pressed in a menu, which are ignored until released. Closing a menu should not also throw the weapon. */
  readonly #suppressed = new Map<InputSource, ButtonMask>();
  #sent: ButtonMask[] = [];
  #enabled = false;
  /** The first player joined by a click or a tap and has pressed nothing since, so a gamepad may take their slot. */
  #maySwitchToGamepad = false;

  constructor(session: PageSession, settings: Signal<BrowserSettings>) {
    this.#session = session;
    this.#settings = settings;
    this.devices = storedSignal<readonly (InputDevice | null)[]>({
      storage: () => sessionStorage,
      key: "rockpool.devices",
      version: 1,
      schema: v.pipe(v.array(v.nullable(DeviceSchema)), v.length(MAX_LOCAL_PLAYERS)),
      initial: Array.from({ length: MAX_LOCAL_PLAYERS }, () => null),
    });
    effect(() => {
      // The server starts a new round or seat with no buttons held, so send the held ones again.
      if (session.room.value.seats.length === 0) return;
      this.#sent = [];
      this.#send();
    });
  }

  /** Whether buttons reach the fish. They do not while a menu is open. */
  set enabled(enabled: boolean) {
    if (enabled === this.#enabled) return;
    this.#enabled = enabled;
    for (const [device, mask] of this.#held) this.#suppressed.set(device, mask & ACTIONS);
    this.#send();
  }

  /** Whether another player can join at this screen. */
  get hasRoom(): boolean {
    return this.#session.mine.value.length < MAX_LOCAL_PLAYERS;
  }

  /** Whether a player is using this device. */
  has(device: InputDevice): boolean {
    return this.#session.mine.value.some(({ slot }) => this.devices.value[slot] === device);
  }

  /** Adds the first player. With no device, they get the first set of keys until they pick up a gamepad. */
  joinFirst(device: InputDevice | null): void {
    this.devices.value = this.devices.value.map(() => null);
    this.#maySwitchToGamepad = false;
    this.join(device ?? "keys0");
    this.#maySwitchToGamepad = device === null;
  }

  /** Adds a player for a device, if a slot is free. Calling it twice for one device is harmless. */
  join(device: InputDevice): void {
    const devices = this.devices.value;
    const takesOver = this.#maySwitchToGamepad && device.startsWith("pad");
    const slot = takesOver ? 0 : devices.indexOf(devices.includes(device) ? device : null);
    if (slot < 0) return;
    this.#maySwitchToGamepad = false;
    this.devices.value = devices.with(slot, device);
    this.#session.send({ type: "join", slot, look: this.#settings.value.looks[slot] });
  }

  leave(slot: number): void {
    this.devices.value = this.devices.value.with(slot, null);
    this.#session.send({ type: "leave", slot });
  }

  /** Changes a player's look, and remembers it for their next visit. */
  changeLook(slot: number, look: Partial<Look>): void {
    const settings = this.#settings.value;
    this.#settings.value = { ...settings, looks: settings.looks.with(slot, { ...settings.looks[slot], ...look }) };
    this.#session.send({ type: "restyle", slot, look });
  }

  /** Records which buttons are held on a device now, and sends any change. */
  setButtons(device: InputSource, mask: ButtonMask): void {
    if (mask !== 0 && !device.startsWith("pad")) this.#maySwitchToGamepad = false;
    this.#held.set(device, mask);
    this.#suppressed.set(device, (this.#suppressed.get(device) ?? 0) & mask);
    this.#send();
  }

  #maskOf(device: InputSource): ButtonMask {
    return (this.#held.get(device) ?? 0) & ~(this.#suppressed.get(device) ?? 0);
  }

  #send(): void {
    const devices = this.devices.peek();
    const first = devices.findIndex((device) => device !== null);
    for (const [slot, device] of devices.entries()) {
      if (device === null) continue;
      let mask = this.#maskOf(device);
      if (slot === first) {
        // The first player may also tap the screen, and move with any keys that nobody else has taken.
        mask |= this.#maskOf("touch");
        for (const spare of ["keys0", "keys1"] as const) {
          if (!devices.includes(spare)) mask |= this.#maskOf(spare) & MOVEMENT;
        }
      }
      if (!this.#enabled) mask = 0;
      if (mask !== this.#sent[slot]) this.#session.netplay.press(slot, mask);
      this.#sent[slot] = mask;
    }
  }
}
