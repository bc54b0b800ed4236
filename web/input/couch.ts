import { effect, type Signal } from "@preact/signals";
import * as v from "valibot";
import { type ButtonMask, type Look, maskOf, MAX_LOCAL_PLAYERS } from "../../engine/protocol/mod.ts";
import type { Session } from "../session/mod.ts";
import { type Settings, stored } from "../settings/mod.ts";

/** What a player holds: a set of keys, or a gamepad. The touch controls are always the first player's as well. */
export type Device = `keys${number}` | `pad${number}`;

type Source = Device | "touch";

const MOVEMENT = maskOf("left", "right", "down", "jump");
const ACTIONS = maskOf("jump", "fire", "grab", "slide");

const DeviceSchema = v.custom<Device>((name) => typeof name === "string" && /^(keys[01]|pad\d+)$/.test(name));

/** The people at this screen: which device each of them holds, and the buttons that the server is sent for them. */
export class Couch {
  /** By slot. It is kept for the life of the tab, so that a reload gives everyone their own fish back. */
  readonly devices: Signal<readonly (Device | null)[]>;
  readonly #session: Session;
  readonly #settings: Signal<Settings>;
  readonly #held = new Map<Source, ButtonMask>();
  /** Buttons that went down in a menu. The one that closes it should not also throw the weapon away. */
  readonly #spent = new Map<Source, ButtonMask>();
  #sent: ButtonMask[] = [];
  #live = false;
  /** The first player came in with a click or a tap and has pressed nothing since, so they may yet reach for a gamepad. */
  #undecided = false;

  constructor(session: Session, settings: Signal<Settings>) {
    this.#session = session;
    this.#settings = settings;
    this.devices = stored<readonly (Device | null)[]>({
      storage: () => sessionStorage,
      key: "rockpool.devices",
      version: 1,
      schema: v.pipe(v.array(v.nullable(DeviceSchema)), v.length(MAX_LOCAL_PLAYERS)),
      initial: Array.from({ length: MAX_LOCAL_PLAYERS }, () => null),
    });
    effect(() => {
      // A new round or a new seat starts with no buttons held, whatever was sent before.
      if (session.room.value.seats.length === 0) return;
      this.#sent = [];
      this.#send();
    });
  }

  /** Whether buttons reach the fish. They do not while a menu is open. */
  set live(live: boolean) {
    if (live === this.#live) return;
    this.#live = live;
    for (const [device, mask] of this.#held) this.#spent.set(device, mask & ACTIONS);
    this.#send();
  }

  /** Whether there is room for another person at this screen. */
  get hasRoom(): boolean {
    return this.#session.mine.value.length < MAX_LOCAL_PLAYERS;
  }

  /** Whether a player holds this device. */
  has(device: Device): boolean {
    return this.#session.mine.value.some(({ slot }) => this.devices.value[slot] === device);
  }

  /** Seats the first player. With no device, they get the first set of keys until they pick up a gamepad. */
  begin(device: Device | null): void {
    this.devices.value = this.devices.value.map(() => null);
    this.#undecided = false;
    this.join(device ?? "keys0");
    this.#undecided = device === null;
  }

  /** Gives a device a fish, if there is room. Asking twice is harmless. */
  join(device: Device): void {
    const devices = this.devices.value;
    const takesOver = this.#undecided && device.startsWith("pad");
    const slot = takesOver ? 0 : devices.indexOf(devices.includes(device) ? device : null);
    if (slot < 0) return;
    this.#undecided = false;
    this.devices.value = devices.with(slot, device);
    this.#session.send({ type: "join", slot, look: this.#settings.value.looks[slot] });
  }

  leave(slot: number): void {
    this.devices.value = this.devices.value.with(slot, null);
    this.#session.send({ type: "leave", slot });
  }

  /** Changes a player's look, and remembers it for their next visit. */
  restyle(slot: number, look: Partial<Look>): void {
    const settings = this.#settings.value;
    this.#settings.value = { ...settings, looks: settings.looks.with(slot, { ...settings.looks[slot], ...look }) };
    this.#session.send({ type: "restyle", slot, look });
  }

  /** Records what a device holds now. */
  hold(device: Source, mask: ButtonMask): void {
    if (mask !== 0 && !device.startsWith("pad")) this.#undecided = false;
    this.#held.set(device, mask);
    this.#spent.set(device, (this.#spent.get(device) ?? 0) & mask);
    this.#send();
  }

  #maskOf(device: Source): ButtonMask {
    return (this.#held.get(device) ?? 0) & ~(this.#spent.get(device) ?? 0);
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
      if (!this.#live) mask = 0;
      if (mask !== this.#sent[slot]) this.#session.netplay.press(slot, mask);
      this.#sent[slot] = mask;
    }
  }
}
