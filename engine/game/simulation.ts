/**
 * The simulation of one round: it builds the world, steps it with the players' buttons, and produces frames to draw.
 */
import { type Author, coreOf } from "../ecs/internal.ts";
import { type Entity, query, read, type SystemId, World, write } from "../ecs/mod.ts";
import type { GameMap, MapPoint } from "../map/mod.ts";
import { CollisionLayers, Layer, Transform } from "../physics/components.ts";
import { installPhysics } from "../physics/mod.ts";
import type { ButtonMask } from "../protocol/buttons.ts";
import type { Frame, ItemView, PanelView, RoundView, SpriteView, WidgetPress } from "../protocol/frame.ts";
import { MAX_PLAYERS } from "../protocol/room.ts";
import type { GameContext, GameWorld } from "./game_context.ts";
import { KillCredit } from "./combat/kill_credit.ts";
import { Alive, Fish, Shield } from "./fish/components.ts";
import { type Kill, killsOf } from "./fish/kill_log.ts";
import { facingTowardsCentre, safestSpawn } from "./fish/respawn.ts";
import { type BotSkill, rosterOf, spawnFish } from "./fish/roster.ts";
import { installEntityCosts } from "./fuel_costs.ts";
import { installGame } from "./install.ts";
import { buildCatalogue, definitionOf, itemViews, noSuchItem } from "./items/catalogue.ts";
import { DefinedBy, HeldBy, ItemKind } from "./items/components.ts";
import { addToRotation, placeInitialItems } from "./items/placement.ts";
import { newItem } from "./items/loose_items.ts";
import { Round, Rules, type RuleValues } from "./round/components.ts";
import { type GameServices, gameServices } from "./services.ts";
import { Sprite } from "./presentation/components.ts";
import { EffectQueue } from "./presentation/effect_queue.ts";
import { installSprites } from "./presentation/sprites.ts";
import { fishViews, roundView } from "./views.ts";
import { installWidgets } from "./widgets/install.ts";

/** How one player starts a round. */
export interface PlayerSetup {
  /** With `y`, the fish's centre. Each defaults to that of a spawn point. A fish that is given an `x` faces right. */
  readonly x?: number;
  readonly y?: number;
  /** The id of an item to start with. */
  readonly holding?: string | null;
  readonly bot?: BotSkill;
}

/** Everything that decides how a round starts. */
export interface SimulationSetup {
  readonly map: GameMap;
  readonly seed: number;
  readonly players: readonly PlayerSetup[];
  /** Overrides of the default rules. */
  readonly rules?: Partial<RuleValues>;
  /** The ids of mods whose weapons must be among the first items on the map. */
  readonly featured?: readonly string[];
}

/**
 * One player's current state. `holding` is the id of an item.
 * @internal
 */
export interface PlayerState {
  readonly x: number;
  readonly y: number;
  readonly alive: boolean;
  readonly holding: string | null;
}

/** The limit for each mod, and for the game itself. */
const MAX_WARNINGS = 50;

/** The same setup, mods and buttons always give the same world. */
export class Simulation {
  /** All the state of the round. */
  readonly world: GameWorld;
  readonly #game: GameContext;
  readonly #spriteViews: SystemId<void, SpriteView[]>;
  readonly #panelViews: () => readonly PanelView[];
  #items: readonly ItemView[];
  readonly #warnings = new Set<string>();
  readonly #warningCounts = new Map<Author | undefined, number>();
  #buttons: readonly ButtonMask[] = [];
  #presses: readonly WidgetPress[] = [];

  /** `install` adds mods, or systems of your own, after the game's and before `"startup"`. */
  constructor({ map, seed, players, rules, featured = [] }: SimulationSetup, install?: (world: GameWorld) => void) {
    if (players.length > MAX_PLAYERS) {
      throw new RangeError(`Cannot start a match of ${players.length} players: the limit is ${MAX_PLAYERS}.`);
    }
    const warn = (message: string, cause?: Author): void => this.#warn(message, cause);
    const world = this.world = new World<GameServices>({ seed, onWarning: warn });
    coreOf(world).extend(gameServices);
    world.setErrorHandler(({ error }) => warn(error.message));
    world.insertResource(Rules(rules));
    const physics = installPhysics(world, map.terrain);
    const credit = new KillCredit(world);
    const game = this.#game = { world, map, physics, effects: new EffectQueue(world.time), credit, warn };
    installGame(game, (seat) => this.#buttons[seat] ?? 0);
    credit.install();
    this.#spriteViews = installSprites(game);
    this.#panelViews = installWidgets(game, () => this.#presses);
    installEntityCosts(game);

    install?.(world);
    const { lives } = world.resource(Rules)!;
    const fish = players.map((player, seat) => this.#spawnFish(player, map.spawns[seat % map.spawns.length], lives));
    coreOf(world).startUp();
    this.#applyRules(lives);

    const entries = buildCatalogue(game);
    this.#items = itemViews(world);
    players.forEach((player, seat) => this.#giveStartingItem(fish[seat], player, seat));
    placeInitialItems(game, entries, featured, seed);
  }

  /** The round's phase, countdown and winner. */
  get round(): RoundView {
    return roundView(this.world);
  }

  /** The deaths so far, oldest first. */
  get kills(): readonly Kill[] {
    return killsOf(this.world);
  }

  /** Problems that did not stop the round, without repeats. The map's own warnings are not included. */
  get warnings(): readonly string[] {
    return [...this.#warnings];
  }

  /**
   * Runs one tick. `buttons` is what each seat holds, and is ignored for bots. A press counts only if its widget is
   * shown to the seat that pressed it.
   */
  step(buttons: readonly ButtonMask[] = [], presses: readonly WidgetPress[] = []): void {
    this.#buttons = buttons;
    this.#presses = presses;
    this.world.step();
    this.#presses = [];
  }

  /** What to draw now, with the effects since the last call. Calling it never changes the simulation. */
  frame(): Frame {
    const { world, effects } = this.#game;
    const sprites = world.runSystem(this.#spriteViews);
    const frame = {
      tick: world.time.tick,
      round: this.round,
      fish: fishViews(world),
      sprites,
      effects: effects.drain(),
    };
    const widgets = this.#panelViews();
    return widgets.length > 0 ? { ...frame, widgets } : frame;
  }

  /** The kinds of item that can appear in this round. */
  items(): readonly ItemView[] {
    return this.#items;
  }

  /**
   * Applies item definitions that changed during the round: new kinds join the rotation, and existing items get their
   * new sprites.
   */
  refreshItems(): void {
    const { world } = this;
    addToRotation(world, buildCatalogue(this.#game));
    this.#items = itemViews(world);
    for (const [{ definition }, item] of world.query(read(DefinedBy))) {
      const kind = world.get(definition, ItemKind);
      if (!kind) continue;
      const { image, icon, width, height, frames } = kind;
      world.entity(item).modify(
        Sprite,
        (sprite) => Object.assign(sprite, { image: image || icon, width, height, frames }),
      );
    }
  }

  /** Each player's current state, in seat order. */
  players(): PlayerState[] {
    const roster = rosterOf(this.world);
    return fishViews(this.world).map(({ seat, x, y, holding }) => {
      return { x, y, alive: this.world.has(roster[seat], Alive), holding: holding?.item ?? null };
    });
  }

  /**
   * Adds a player during the round, and returns the seat. The fish is shielded, and has no more lives than the fish
   * with the most.
   */
  addPlayer(player: PlayerSetup = {}): number {
    const others = fishViews(this.world);
    const seat = others.length;
    if (seat >= MAX_PLAYERS) throw new RangeError(`Cannot add a player: all ${MAX_PLAYERS} seats are taken.`);
    const rules = this.world.resource(Rules)!;
    const lives = Math.max(0, ...others.map((other) => other.lives)) || rules.lives;
    const spawn = safestSpawn(this.#game, this.players().filter(({ alive }) => alive));
    const fish = this.#spawnFish(player, spawn, Math.min(lives, rules.lives));
    if (this.world.isAlive(fish)) this.world.entity(fish).insert(Shield({ seconds: rules.shieldSeconds }));
    this.#giveStartingItem(fish, player, seat);
    this.#game.effects.push({ kind: "fish", seat, action: "respawn" });
    return seat;
  }

  /** Takes a player's fish out of the round permanently. The seat stays, and is not given to anyone else. */
  removePlayer(seat: number): void {
    const fish = rosterOf(this.world)[seat];
    if (fish === undefined) throw new RangeError(`Cannot remove a player: there is no seat ${seat}.`);
    if (!this.world.isAlive(fish)) return;
    this.world.entity(fish)
      .modify(Fish, (data) => Object.assign(data, { lives: 0, pose: "gone" }))
      .tryInsert(CollisionLayers({ member: Layer.none }))
      .tryRemove(Alive, Shield);
  }

  #warn(message: string, cause: Author | undefined): void {
    const count = this.#warningCounts.get(cause) ?? 0;
    if (count === MAX_WARNINGS || this.#warnings.has(message)) return;
    this.#warningCounts.set(cause, count + 1);
    this.#warnings.add(message);
  }

  #spawnFish({ x, y, bot }: PlayerSetup, spawn: MapPoint, lives: number): Entity {
    const facing = x === undefined ? facingTowardsCentre(this.#game, spawn) : 1;
    return spawnFish(this.#game, { x: x ?? spawn.x, y: y ?? spawn.y }, { lives, facing }, bot);
  }

  #giveStartingItem(fish: Entity, { holding }: PlayerSetup, seat: number): void {
    const { world, warn } = this.#game;
    const at = world.get(fish, Transform);
    if (holding === undefined || holding === null || !at) return;
    const definition = definitionOf(world, holding);
    if (definition === undefined) return warn(`Player ${seat} starts with empty hands: ${noSuchItem(world, holding)}`);
    world.spawn(Transform(at), newItem(world, holding, definition), HeldBy({ fish }));
  }

  /**
   * Applies the rules after `"startup"`, in which mods may have changed them. The fish were spawned before that, with
   * `initialLives`.
   */
  #applyRules(initialLives: number): void {
    const { lives, countdown } = this.world.resource(Rules)!;
    this.world.run({
      queries: { all: query(write(Fish)) },
      resources: { round: write(Round) },
      run({ all, round }): void {
        all.each((fish) => fish.lives === initialLives && (fish.lives = lives));
        if (round.phase !== "countdown") return;
        if (countdown > 0) round.countdown = countdown;
        else round.phase = "playing";
      },
    });
  }
}
