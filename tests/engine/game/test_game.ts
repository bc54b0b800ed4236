/** Test support: a simulation on the flat map with inline mods, which run natively instead of in a sandbox. */
import assert from "node:assert/strict";
import { coreOf } from "../../../engine/ecs/internal.ts";
import type { Entity } from "../../../engine/ecs/mod.ts";
import { rosterOf } from "../../../engine/game/fish/roster.ts";
import { Simulation, type SimulationSetup } from "../../../engine/game/mod.ts";
import { flatMap, type GameMap, type ItemPoint, Terrain } from "../../../engine/map/mod.ts";
import { type Button, maskOf } from "../../../engine/protocol/buttons.ts";
import { createMod, type Mod } from "../../../sdk/mod_api.ts";

export const FLOOR = 421;
export const TITLE_AND_ICON = { title: "Test", icon: "icon.svg" };

/** The flat map with these item points, and with some cells changed: `[column, row, symbol]`. */
export function mapWith(items: ItemPoint[], ...cells: [number, number, string][]): GameMap {
  const rows = flatMap().scenery.terrain.rows.map((row) => [...row]);
  for (const [column, row, symbol] of cells) rows[row][column] = symbol;
  const terrain = new Terrain({ tileWidth: 32, tileHeight: 32, rows: rows.map((row) => row.join("")) });
  return { ...flatMap(), terrain, items };
}

/** It has a scenario's default rules: no countdown, no items and one life. Each mod is a separate ECS author. */
export class TestGame {
  readonly simulation: Simulation;
  /** The fuel that each mod has been charged for the host's work. */
  readonly fuel: Record<string, number> = {};
  readonly #stops = new Map<string, () => void>();
  readonly #faults: unknown[] = [];

  constructor(setup: Partial<SimulationSetup>, mods: Record<string, (mod: Mod) => void> = {}) {
    const rules = { countdown: 0, lastFishWins: false, lives: 1, items: false, ...setup.rules };
    const players = (setup.players ?? []).map((player) => player.x === undefined ? player : { y: FLOOR, ...player });
    const fault = (what: unknown) => void this.#faults.push(what);
    const limits = { entities: 20_000, archetypes: 1000, systems: 100 };
    this.simulation = new Simulation({ map: flatMap(), seed: 1, ...setup, players, rules }, (world) => {
      const core = coreOf(world);
      for (const [id, build] of Object.entries(mods)) {
        const author = core.addAuthor(id, {
          limits,
          charge: (fuel) => void (this.fuel[id] = (this.fuel[id] ?? 0) + fuel),
          capture: () => ({ bytes: 0, restore() {} }),
          reportThrow: fault,
          reportLimitExceeded: fault,
          log: (_, text) => fault(text),
          warnOnce: (_, text) => fault(text),
          noteHandled() {},
        });
        this.#stops.set(id, () => core.retire(author));
        core.scope = author.scope;
        world.queue(({ world }) => build(createMod(world, id)));
        core.scope = core.program.scope;
      }
    });
  }

  get world() {
    return this.simulation.world;
  }

  get players() {
    return this.simulation.players();
  }

  /** Each kill as `[player, by, weapon]`. */
  get kills() {
    return this.simulation.kills.map(({ player, by, weapon }) => [player, by, weapon]);
  }

  fish(seat: number): Entity {
    return rosterOf(this.world)[seat];
  }

  stop(mod: string) {
    this.#stops.get(mod)!();
  }

  /** Removes and returns the mods' errors and warnings so far, for a test that expects some. */
  takeFaults() {
    return this.#faults.splice(0);
  }

  /** Runs some ticks with each seat holding its buttons, and fails on any mod fault or new warning. */
  play(ticks: number, ...held: Button[][]): this {
    const known = this.simulation.warnings;
    for (let tick = 0; tick < ticks; tick++) this.simulation.step(held.map((buttons) => maskOf(...buttons)));
    assert.deepEqual(this.#faults, []);
    assert.deepEqual(this.simulation.warnings, known);
    return this;
  }

  /** Seat 0 holds the buttons for one tick, and then releases them for one. */
  tap(...buttons: Button[]): this {
    return this.play(1, buttons).play(1);
  }
}
