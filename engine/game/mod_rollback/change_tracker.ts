/**
 * Tracks what mods do to the game's components on entities that are not theirs, and undoes it when a mod is stopped.
 */
import { type AnyType, type Author, type Core, type FieldCell, type TypeInfo, Value } from "../../ecs/internal.ts";
import { Disabled, type Entity } from "../../ecs/mod.ts";
import { CollisionLayers } from "../../physics/components.ts";
import { Agility, Alive, Fish, Shield, Steered } from "../fish/components.ts";
import { GAME_FUEL } from "../fuel_costs.ts";
import { BotHints, ItemKind, Weapon } from "../items/components.ts";
import { Round, Rules } from "../round/components.ts";
import { type ModChange, ModChangeLog, WHOLE_COMPONENT } from "./change_log.ts";

/** Types that keep the value that was set, so the value from before a mod's change can be restored. */
const RESTORABLE: readonly AnyType[] = [Rules, Agility, CollisionLayers, Steered, ItemKind, Weapon, BotHints];
/** Types that change during play, so an old value is stale. Only the fact that a mod changed them is recorded. */
const TRANSIENT: readonly AnyType[] = [Round, Fish, Shield];

export class ModChangeTracker {
  readonly #core: Core;
  readonly #log = new ModChangeLog();
  readonly #restorable: ReadonlySet<TypeInfo>;
  readonly #watched: ReadonlySet<TypeInfo>;
  /** The fields that each mod has changed, as in "Rules.lives". A set is never changed in place. */
  #touchedFields = new Map<Author, ReadonlySet<string>>();
  #undoing = false;
  #pruneAt = 0;

  constructor(core: Core) {
    const infosOf = (types: readonly AnyType[]): TypeInfo[] => types.map(({ schema }) => core.types.of(schema));
    this.#core = core;
    this.#restorable = new Set(infosOf(RESTORABLE));
    this.#watched = new Set(infosOf([...RESTORABLE, ...TRANSIENT]));
    core.onChange = (entity, info, cells) => this.#onComponentChange(entity, info, cells);
    for (const info of this.#watched) {
      info.onWrite = (entity, field, cell) => this.#isForeign(entity) && this.#onFieldWrite(entity, info, field, cell);
    }
    core.snapshotHooks.push(() => {
      const [restoreLog, touchedFields] = [this.#log.capture(), new Map(this.#touchedFields)];
      return () => {
        restoreLog();
        this.#touchedFields = new Map(touchedFields);
      };
    });
  }

  /** A stopped mod whose changes have not been undone yet, if there is one. */
  get nextStoppedMod(): Author | undefined {
    for (const author of this.#touchedFields.keys()) if (author.retired) return author;
    return undefined;
  }

  /** Undoes a mod's changes, and returns the names of all the fields that it has touched. */
  undo(author: Author): ReadonlySet<string> {
    const touchedFields = this.#touchedFields.get(author)!;
    this.#touchedFields.delete(author);
    this.#undoing = true;
    try {
      for (const [entity, change] of this.#log.removeChangesBy(author)) this.#restore(entity, change);
    } finally {
      this.#undoing = false;
    }
    return touchedFields;
  }

  #restore(entity: Entity, { info, field, before }: ModChange): void {
    const { storage, executor, resourceHolder } = this.#core;
    const present = storage.read(entity, info);
    const cells = field === WHOLE_COMPONENT
      ? before as readonly FieldCell[] | undefined
      : present?.with(field, before!);
    if (cells) {
      const values = [new Value(info.schema, cells)];
      executor.perform(
        entity === resourceHolder ? { op: "insertResource", values } : { op: "insert", entity, values, quiet: true },
      );
    } else if (present) executor.perform({ op: "remove", entity, types: [info.schema] });
  }

  #isForeign(entity: Entity): boolean {
    const { scope: { author }, entities } = this.#core;
    return author.supervisor !== undefined && entities.scopeOf(entity)?.author !== author;
  }

  #onComponentChange(entity: Entity, info: TypeInfo, cells: readonly FieldCell[] | undefined): void {
    const { storage, program } = this.#core;
    // A change by the entity's owner supersedes all others: a fish that respawns gets a new `Agility`, whatever mods
    // did to the old one.
    if (!this.#isForeign(entity)) return this.#undoing ? undefined : this.#log.forget(entity, info);
    const { kind, id, link, hidesEntity } = info.schema;
    // The ECS removes a stopped mod's own disabling components, and what they hid needs the same repair.
    if (hidesEntity && cells) this.#markTouched(Disabled.name);
    if (info.author !== program || link || id === Alive.schema.id) return;

    const present = storage.read(entity, info);
    if (present && cells) {
      if (this.#watched.has(info)) cells.forEach((cell, field) => this.#onFieldWrite(entity, info, field, cell));
    } else if (kind === "component" && (cells || this.#restorable.has(info))) {
      this.#markTouched(info.schema.name);
      this.#record(entity, info, WHOLE_COMPONENT, present, cells);
    } else this.#log.forget(entity, info);
  }

  #onFieldWrite(entity: Entity, info: TypeInfo, field: number, cell: FieldCell): void {
    const before = this.#core.storage.readCell(entity, info, field);
    if (before === cell) return;
    this.#markTouched(`${info.schema.name}.${info.schema.names[field]}`);
    if (this.#restorable.has(info)) this.#record(entity, info, field, before, cell);
  }

  #record(
    entity: Entity,
    info: TypeInfo,
    field: number,
    before: FieldCell | undefined,
    after: FieldCell | undefined,
  ): void {
    const { scope: { author }, entities } = this.#core;
    author.supervisor?.charge(GAME_FUEL.rollbackEntry);
    this.#log.record(entity, { author, info, field, before }, after);
    if (this.#log.size < this.#pruneAt) return;
    this.#log.prune((each) => entities.status(each) === "alive");
    this.#pruneAt = 2 * this.#log.size + 64;
  }

  #markTouched(name: string): void {
    const { author } = this.#core.scope;
    const touchedFields = this.#touchedFields.get(author);
    if (!touchedFields?.has(name)) this.#touchedFields.set(author, new Set(touchedFields).add(name));
  }
}
