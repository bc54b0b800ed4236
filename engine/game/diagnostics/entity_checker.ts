/** Applies the entity rules to what mods have spawned or inserted in each tick, and decides when to warn. */
import { type Core, coreOf, type RunScope, SLOT_MASK, type Table, type TypeInfo } from "../../ecs/internal.ts";
import { Disabled, type Entity } from "../../ecs/mod.ts";
import { Hazard, Lifetime } from "../combat/components.ts";
import type { GameWorld } from "../game_context.ts";
import { ticksIn } from "../ticks.ts";
import { ENTITY_RULES, type EntityCase, type EntityRule } from "./entity_rules.ts";
import type { PendingWarnings, Verdict } from "./pending_warnings.ts";
import type { RoutineLookup } from "./routine_lookup.ts";

const RULES_BY_COMPONENT = Map.groupBy(ENTITY_RULES, ({ component }) => component.id);

/** A crowd is sampled: in one tick, this many of each table's new entities are examined, and this many inserts. */
const MAX_EXAMINED_PER_TABLE = 8;
const MAX_EXAMINED_INSERTS = 64;
const RULE_FUEL = 20;
/** Looking for new entities costs a unit of fuel a row, which is charged in batches of this size. */
const ROWS_PER_CHARGE = 64;

/** An unfinished entity is reviewed on the ticks that are multiples of this, once it is at least this old. */
const REVIEW_PERIOD = 10;
/** How long a mod with running code has to finish an entity that it made in play, and one that it made at the start. */
const GRACE_TICKS = { inPlay: ticksIn(1.5), atStart: ticksIn(10) };
/** An entity may be despawned before it is due to be finished. When this many in a row are, that is unlikely. */
const MAX_DESPAWNED_UNFINISHED = 5;

export class EntityChecker {
  readonly #world: GameWorld;
  readonly #core: Core;
  readonly #routines: RoutineLookup;
  readonly #pending: PendingWarnings;
  /** The tables that have a component with rules, out of the first `#tablesListed` of the world's. */
  readonly #tables: Table[] = [];
  #tablesListed = 0;
  /** The last entity that was seen in each slot. Any other is new. */
  #seen = new Float64Array(256);
  /** Who added which components to existing entities since the last check. The inner maps are never changed. */
  #inserts = new Map<Entity, ReadonlyMap<TypeInfo, RunScope>>();

  constructor(world: GameWorld, routines: RoutineLookup, pending: PendingWarnings) {
    this.#world = world;
    this.#core = coreOf(world);
    this.#routines = routines;
    this.#pending = pending;
    this.#core.snapshotHooks.push(() => {
      const [seen, inserts] = [this.#seen.slice(), new Map(this.#inserts)];
      return () => [this.#seen, this.#inserts] = [seen.slice(), new Map(inserts)];
    });
  }

  /** Call this before a component is inserted. */
  noteInsert(entity: Entity, info: TypeInfo): void {
    const { scope, entities } = this.#core;
    if (this.#inserts.size >= MAX_EXAMINED_INSERTS || !rulesFor(info)) return;
    // The game's own inserts on a mod's entity are noted too, so that the mod is not blamed for them.
    if (!scope.author.supervisor && !entities.scopeOf(entity)?.author.supervisor) return;
    if (entities.tableOf(entity)?.byType[info.index]) return;
    this.#inserts.set(entity, new Map(this.#inserts.get(entity)).set(info, scope));
  }

  /** Call this before an entity ends. An explosion does so in its first tick, before `check` could see it. */
  noteEnd(entity: Entity): void {
    const table = this.#core.entities.tableOf(entity);
    // A disabled entity may be incomplete on purpose, as a template for cloning or a spare in a pool is.
    if (table && !table.isHidden && this.#markSeen(entity)) this.#examineSpawned(entity, table);
  }

  check(): void {
    const { tables } = this.#core.storage;
    while (this.#tablesListed < tables.length) {
      const table = tables[this.#tablesListed++];
      if (!table.isHidden && table.infos.some(rulesFor)) {
        this.#tables.push(table);
      }
    }
    for (const table of this.#tables) if (table.count > 0) this.#checkNewRows(table);
    if (this.#inserts.size === 0) return;
    for (const [entity, added] of this.#inserts) for (const [info, scope] of added) this.#examine(entity, info, scope);
    this.#inserts = new Map();
  }

  #checkNewRows(table: Table): void {
    const { entities, count } = table;
    let examined = 0;
    for (let row = 0; row < count; row++) {
      const entity = entities[row] as Entity;
      if ((row + 1) % ROWS_PER_CHARGE === 0) this.#core.chargeFor(entity, ROWS_PER_CHARGE);
      if (this.#markSeen(entity) && examined++ < MAX_EXAMINED_PER_TABLE) this.#examineSpawned(entity, table);
    }
  }

  /** Returns true if the entity is new. */
  #markSeen(entity: Entity): boolean {
    const slot = entity & SLOT_MASK;
    if (slot >= this.#seen.length) {
      const longer = new Float64Array(2 * slot);
      longer.set(this.#seen);
      this.#seen = longer;
    }
    if (this.#seen[slot] === entity) return false;
    this.#seen[slot] = entity;
    return true;
  }

  #examineSpawned(entity: Entity, { infos }: Table): void {
    const scope = this.#core.entities.scopeOf(entity)!;
    if (!scope.author.supervisor) return;
    for (const info of infos) if (!this.#inserts.get(entity)?.has(info)) this.#examine(entity, info, scope);
  }

  /** Applies the rules for one component, which the scope's routine gave to the entity. */
  #examine(entity: Entity, info: TypeInfo, scope: RunScope): void {
    const { author } = scope;
    const rules = rulesFor(info);
    if (!rules || !author.supervisor || !this.#core.entities.tableOf(entity)?.byType[info.index]) return;
    author.supervisor.charge(RULE_FUEL * rules.length);
    const it = { world: this.#world, routines: this.#routines, entity, author };
    for (const rule of rules) {
      const { message } = rule;
      if (!rule.isBroken(it) || !this.#pending.isOpen(scope, message)) continue;
      const decide = rule.when === "now" ? () => verdictOn(rule, it) : this.#awaitCompletion(rule, it, scope);
      this.#pending.add(scope, message, { message, decide });
    }
  }

  /** Returns the function that decides, tick by tick, whether an unfinished entity will stay unfinished. */
  #awaitCompletion(rule: EntityRule, it: EntityCase, scope: RunScope): (age: number, retries: number) => Verdict {
    const { world, routines, entity, author } = it;
    const { entities, time } = this.#core;
    const grace = time.tick === 0 ? GRACE_TICKS.atStart : GRACE_TICKS.inPlay;
    const typeAuthors = entities.tableOf(entity)!.infos.map((info) => info.author).filter((it) => it.supervisor);
    // A weapon may finish what the rest of its mod made, and any mod may finish an entity that has its component.
    const mayBeFinished = (): boolean =>
      [author, ...typeAuthors].some((each) => routines.isActive(each)) ||
      (scope.credit === "" && routines.hasOneShots(author));
    const lifetime = ticksIn(world.get(entity, Lifetime)?.seconds ?? Infinity);
    return (age, retries) => {
      const table = entities.tableOf(entity);
      if (table && (table.isHidden || !world.has(entity, rule.component) || !rule.isBroken(it))) return "dismiss";
      if (rule.unlessRecorded && this.#pending.isRecorded(rule.unlessRecorded, author)) return "dismiss";
      if (table && (age < REVIEW_PERIOD || time.tick % REVIEW_PERIOD !== 0)) return "wait";
      if (!table && age < 2) return "retry";
      if (!mayBeFinished()) return verdictOn(rule, it);
      if (rule.when === "abandoned") return "dismiss";
      if (!table) return age >= lifetime || retries + 1 >= MAX_DESPAWNED_UNFINISHED ? verdictOn(rule, it) : "retry";
      return age < grace || this.#isManaged(entity, table, scope) ? "wait" : verdictOn(rule, it);
    };
  }

  /** Whether there is a sign that the mod's code keeps track of the entity, and so may finish it at any time. */
  #isManaged(entity: Entity, { infos }: Table, scope: RunScope): boolean {
    return infos.some(({ author }) => author.supervisor) || this.#routines.isSuspended(scope) ||
      (this.#world.get(entity, Hazard)?.delay ?? 0) > 0 ||
      (this.#core.routineEntities.hasDependents(entity) && !this.#core.observers.isWatched(entity));
  }
}

/** The rules about a component. Those about `Disabled` apply to every disabling component. */
function rulesFor({ schema }: TypeInfo): readonly EntityRule[] | undefined {
  return RULES_BY_COMPONENT.get(schema.hidesEntity ? Disabled.id : schema.id);
}

function verdictOn(rule: EntityRule, it: EntityCase): Verdict {
  return rule.isExcused?.(it) ? "dismiss" : "warn";
}
