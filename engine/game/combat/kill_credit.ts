/** Works out which weapon a `Strike` belongs to when it names none, and which mod dealt it. */
import { type Core, coreOf, QueryState, type RunScope, type Schema } from "../../ecs/internal.ts";
import { ChildOf, type Entity } from "../../ecs/mod.ts";
import { quoteAll } from "../../text/mod.ts";
import type { GameWorld } from "../game_context.ts";
import { idOf } from "../items/catalogue.ts";
import { DefinedBy } from "../items/components.ts";
import { Explosion, Explosive, Hazard, Strike } from "./components.ts";

const DEADLY: ReadonlySet<Schema> = new Set([Hazard, Explosive, Explosion].map(({ schema }) => schema));
const MAX_ANCESTORS = 32;

/**
 * A weapon's callback runs in a scope whose `credit` is the weapon's name, and so does all that the callback starts.
 * Systems and global observers have no such credit, so their weapon is inferred.
 */
export class KillCredit {
  readonly #world: GameWorld;
  readonly #core: Core;
  #triggeredBy: RunScope;
  /** The routine that inserted a deadly component into each entity that another routine had spawned. */
  #armedBy = new Map<Entity, RunScope>();
  #pruneAt = 0;
  /** The ids of the weapons that each fish has used in this round. A set is never changed in place. */
  #usedBy = new Map<Entity, ReadonlySet<string>>();
  /** The results of `#queriedWeapons` in one tick. */
  #queried = { tick: -1, weapons: new Map<RunScope, readonly string[]>() };

  constructor(world: GameWorld) {
    this.#world = world;
    this.#core = coreOf(world);
    this.#triggeredBy = this.#core.scope;
  }

  /** Starts to watch the world. Call it after all other code that sets `core.onEvent` or `core.onChange`. */
  install(): void {
    const core = this.#core;
    const { onEvent, onChange } = core;
    core.onEvent = (op, event, target) => {
      onEvent?.(op, event, target);
      if (event.schema === Strike.schema) this.#triggeredBy = core.scope;
    };
    core.onChange = (entity, info, cells) => {
      onChange?.(entity, info, cells);
      if (cells && DEADLY.has(info.schema) && !core.backend.has(entity, info.schema)) this.#noteArmed(entity);
    };
    core.snapshotHooks.push(() => {
      const [armedBy, usedBy] = [new Map(this.#armedBy), new Map(this.#usedBy)];
      return () => {
        [this.#armedBy, this.#usedBy] = [new Map(armedBy), new Map(usedBy)];
        this.#queried.tick = -1;
      };
    });
  }

  /** Whether a mod triggered the current `Strike` itself. Otherwise it comes from a hazard or an explosion. */
  get isTriggeredByMod(): boolean {
    return this.#triggeredBy.author.supervisor !== undefined;
  }

  /** Records that a fish has fired a weapon. */
  noteUse(fish: Entity, weapon: string): void {
    const used = this.#usedBy.get(fish);
    if (!used?.has(weapon)) this.#usedBy.set(fish, new Set(used).add(weapon));
  }

  /** The routine that dealt the current `Strike`: the one that triggered it, or that armed or spawned its source. */
  dealerOf(source: Entity | null): RunScope {
    if (source === null || this.isTriggeredByMod) return this.#triggeredBy;
    return this.#armedBy.get(source) ?? this.#core.entities.scopeOf(source) ?? this.#triggeredBy;
  }

  /** The id of the current `Strike`'s weapon, or else that of its mod. `source` must be alive. */
  weaponOf(source: Entity | null, by: Entity | null): string {
    const world = this.#world;
    const dealer = this.dealerOf(source);
    const named = (world.get(source, Explosion) ?? world.get(source, Hazard) ?? world.get(source, Explosive))?.weapon;
    const spawner = source === null || world.has(source, DefinedBy) ? undefined : this.#core.entities.scopeOf(source);
    const known = named || creditOf(spawner) || creditOf(dealer) || this.#itemIdOf(source);
    if (known) return known;
    const scope = spawner?.author.supervisor && !this.#armedBy.has(source!) ? spawner : dealer;
    if (!scope.author.supervisor) return "unknown";
    return this.#ancestorWeaponOf(source, scope) ?? this.#inferWeapon(scope, by) ?? scope.author.name;
  }

  #noteArmed(entity: Entity): void {
    const { scope, entities } = this.#core;
    if (!scope.author.supervisor || scope === entities.scopeOf(entity)) return void this.#armedBy.delete(entity);
    if (this.#armedBy.set(entity, scope).size < this.#pruneAt) return;
    for (const each of this.#armedBy.keys()) if (entities.status(each) !== "alive") this.#armedBy.delete(each);
    this.#pruneAt = 2 * this.#armedBy.size + 64;
  }

  #itemIdOf(entity: Entity | null): string | undefined {
    const definition = this.#world.get(entity, DefinedBy)?.definition;
    return definition ? idOf(this.#world, definition) : undefined;
  }

  /** The nearest ancestor that is an item of the routine's mod, or that one of its weapons spawned. */
  #ancestorWeaponOf(source: Entity | null, scope: RunScope): string | undefined {
    let entity = this.#world.get(source, ChildOf)?.parent;
    for (let depth = 0; entity && depth < MAX_ANCESTORS; depth++) {
      const weapon = this.#itemIdOf(entity) ?? creditOf(this.#core.entities.scopeOf(entity));
      if (weapon?.startsWith(`${scope.author.name}/`)) return weapon;
      entity = this.#world.get(entity, ChildOf)?.parent;
    }
    return undefined;
  }

  /** Chooses among the weapons whose entities the routine queries, and those of its mod that the killer has used. */
  #inferWeapon(scope: RunScope, by: Entity | null): string | undefined {
    const queried = this.#queriedWeapons(scope);
    const used = [...(by && this.#usedBy.get(by)) || []].filter((id) => id.startsWith(`${scope.author.name}/`));
    const both = queried.filter((id) => used.includes(id));
    const likely = [both, queried, used].find(({ length }) => length > 0) ?? [];
    if (likely.length <= 1) return likely[0];
    this.#core.errors.warnOnce(
      scope,
      `credit ${scope.routine}`,
      `A hit is credited to the mod and not to a weapon, because it could come from ${quoteAll(likely.toSorted())}. ` +
        "Set `weapon` on the Hazard, Explosive or Strike, or give the system or observer a `credit`.",
    );
    return undefined;
  }

  /** The weapons and fixtures of the routine's own mod that spawned any entity that its queries match. */
  #queriedWeapons(scope: RunScope): readonly string[] {
    const core = this.#core;
    if (this.#queried.tick !== core.time.tick) this.#queried = { tick: core.time.tick, weapons: new Map() };
    const known = this.#queried.weapons.get(scope);
    if (known) return known;

    const own = [...core.instances].filter((instance) => instance.scope.author === scope.author);
    const hasWeapons = own.some((instance) => instance.scope.credit !== "");
    const specs = hasWeapons ? own.find((instance) => instance.scope === scope)?.routine.queries ?? [] : [];
    const spawners = new Set<RunScope>();
    let visited = core.instances.size;
    for (const { count, entities } of specs.flatMap((spec) => new QueryState(core, spec).occupied())) {
      visited += count;
      for (let row = 0; row < count; row++) {
        const spawner = core.entities.scopeOf(entities[row] as Entity)!;
        if (spawner.author === scope.author && spawner.credit !== "") spawners.add(spawner);
      }
    }
    scope.author.supervisor!.charge(2 * visited);
    const weapons = [...new Set(Array.from(spawners, (spawner) => creditOf(spawner)!))];
    this.#queried.weapons.set(scope, weapons);
    return weapons;
  }
}

/** The id of the weapon that a routine works for, if it has a credit. */
function creditOf(scope: RunScope | undefined): string | undefined {
  return scope?.credit ? [scope.author.name, scope.credit].filter(Boolean).join("/") : undefined;
}
