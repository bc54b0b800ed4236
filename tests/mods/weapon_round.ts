/** Test support: loads one bundled mod into its sandbox, and plays rounds with its weapon on the flat map. */
import assert from "node:assert/strict";
import { type ComponentType, type Entity, withAll } from "../../engine/ecs/mod.ts";
import type { Simulation, SimulationSetup } from "../../engine/game/mod.ts";
import { flatMap, type GameMap, Terrain } from "../../engine/map/mod.ts";
import { type Button, maskOf } from "../../engine/protocol/buttons.ts";
import type { Effect, SpriteView } from "../../engine/protocol/frame.ts";
import { ModHost } from "../../runtime/bridge/mod.ts";
import { projectPath } from "../../runtime/files/mod.ts";

/** The top of the flat map's floor, and the centre of a fish that stands on it. */
export const FLOOR = 448;
export const STANDING = 421;

/** The flat map with some of its cells changed. */
export function flatMapWith(cell: (column: number, row: number) => "#" | "=" | "." | false): GameMap {
  const map = flatMap();
  const rows = map.scenery.terrain.rows.map((cells, row) =>
    [...cells].map((old, column) => cell(column, row) || old).join("")
  );
  return { ...map, terrain: new Terrain({ tileWidth: 32, tileHeight: 32, rows }) };
}

/** The flat map, split by a wall from x = 320 to 352. */
export const walledMap = () => flatMapWith((column) => column === 10 && "#");

/** A round in which seat 0 uses a weapon. Every tick asserts that the mod is running, with no warning or log. */
export class WeaponRound {
  readonly effects: Effect[] = [];
  #sprites: readonly SpriteView[] = [];

  constructor(readonly simulation: Simulation, private readonly host: ModHost, private readonly logs: unknown[]) {}

  /** Plays some ticks, in which seat 0 holds these buttons. */
  play(ticks: number, ...buttons: Button[]): this {
    return this.playAll(ticks, buttons);
  }

  /** Plays some ticks, with a list of held buttons for each seat. */
  playAll(ticks: number, ...seats: Button[][]): this {
    for (let tick = 0; tick < ticks; tick++) {
      this.simulation.step(seats.map((buttons) => maskOf(...buttons)));
      const { sprites, effects } = this.simulation.frame();
      this.#sprites = sprites;
      this.effects.push(...effects);
      for (const { image } of sprites) assert.ok(this.host.asset(image), `${image} is missing`);
      assert.deepEqual([...this.simulation.warnings, ...this.logs], []);
      assert.deepEqual(this.host.states().filter(({ state }) => state !== "running"), []);
    }
    return this;
  }

  /** Plays until `test` returns true, and returns the number of ticks that it took. */
  ticksUntil(test: () => boolean, ...buttons: Button[]): number {
    for (let ticks = 0; ticks < 1200; ticks++) {
      if (test()) return ticks;
      this.play(1, ...buttons);
    }
    assert.fail(`${test} never held`);
  }

  /** The sprites that show this image. */
  sprites(image: string): SpriteView[] {
    return this.#sprites.filter((sprite) => sprite.image.endsWith(`:${image}`));
  }

  /** The entities that have this component. */
  entities(type: ComponentType): Entity[] {
    return Array.from(this.simulation.world.query(withAll(type)), ([entity]) => entity);
  }

  /** The kills so far, in order, as in "1 by 0 with sword/sword". */
  get kills(): string[] {
    return this.simulation.kills.map(({ player, by, weapon }) => `${player} by ${by} with ${weapon}`);
  }

  /** The state of seat 0's player. */
  get owner() {
    return this.simulation.players()[0];
  }
}

/** Loads a bundled mod, and returns a function that starts a round with a fish standing at each x. */
export async function loadWeaponMod(id: string, holding: string | null = `${id}/${id}`) {
  const logs: unknown[] = [];
  const host = await ModHost.load([projectPath("mods", id)], { onLog: (entry) => logs.push(entry) });
  assert.deepEqual(host.warnings, []);
  return (places: (number | { x: number; y: number })[], setup: Partial<SimulationSetup> = {}): WeaponRound => {
    const players = places.map((place, seat) => ({
      ...typeof place === "number" ? { x: place, y: STANDING } : place,
      ...seat === 0 && holding ? { holding } : {},
    }));
    const rules = { countdown: 0, lastFishWins: false, lives: 1, items: false, ...setup.rules };
    return new WeaponRound(host.startMatch({ map: flatMap(), seed: 1, players, ...setup, rules }), host, logs).play(2);
  };
}
