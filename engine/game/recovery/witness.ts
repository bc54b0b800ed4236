import { type AnyType, type Author, type Cell, type Core, type TypeInfo, Value } from "../../ecs/internal.ts";
import type { Entity } from "../../ecs/mod.ts";
import { CollisionLayers } from "../../physics/components.ts";
import { Agility, Alive, Fish, Shield, Steered } from "../fish/components.ts";
import { BotHints, ItemKind, Weapon } from "../items/components.ts";
import { Round, Rules } from "../round/components.ts";
import { type Alteration, Ledger, WHOLE } from "./ledger.ts";

/** What stays as it was set, so that the value from before a mod's change is still the right one. */
const LASTING: readonly AnyType[] = [Rules, Agility, CollisionLayers, Steered, ItemKind, Weapon, BotHints];
/** What play keeps changing, so that only the fact of a change is worth keeping. */
const PASSING: readonly AnyType[] = [Round, Fish, Shield];

/** Watches what mods do to the game's components on entities that are not theirs, and can undo it. */
export class Witness {
  readonly #core: Core;
  readonly #ledger = new Ledger();
  readonly #lasting: ReadonlySet<TypeInfo>;
  readonly #watched: ReadonlySet<TypeInfo>;
  /** The fields that each mod has changed, as in "Rules.lives". A set is never changed in place. */
  #traces = new Map<Author, ReadonlySet<string>>();
  #undoing = false;
  #pruneAt = 0;

  constructor(core: Core) {
    const infosOf = (types: readonly AnyType[]): TypeInfo[] => types.map(({ schema }) => core.types.of(schema));
    this.#core = core;
    this.#lasting = new Set(infosOf(LASTING));
    this.#watched = new Set(infosOf([...LASTING, ...PASSING]));
    core.onChange = (entity, info, cells) => this.#changing(entity, info, cells);
    for (const info of this.#watched) {
      info.onWrite = (entity, field, cell) => this.#isForeign(entity) && this.#writing(entity, info, field, cell);
    }
    core.captures.push(() => {
      const [restoreLedger, traces] = [this.#ledger.capture(), new Map(this.#traces)];
      return () => {
        restoreLedger();
        this.#traces = new Map(traces);
      };
    });
  }

  /** A stopped mod that has left changes behind. */
  get culprit(): Author | undefined {
    for (const author of this.#traces.keys()) if (author.retired) return author;
    return undefined;
  }

  /** Puts back what a mod has changed, and returns the names of all the fields that it has touched. */
  undo(author: Author): ReadonlySet<string> {
    const traces = this.#traces.get(author)!;
    this.#traces.delete(author);
    this.#undoing = true;
    try {
      for (const [entity, alteration] of this.#ledger.withdraw(author)) this.#putBack(entity, alteration);
    } finally {
      this.#undoing = false;
    }
    return traces;
  }

  #putBack(entity: Entity, { info, field, before }: Alteration): void {
    const { storage, executor, holder } = this.#core;
    const present = storage.read(entity, info);
    const cells = field === WHOLE ? before as readonly Cell[] | undefined : present?.with(field, before!);
    if (cells) {
      const values = [new Value(info.schema, cells)];
      executor.perform(
        entity === holder ? { op: "insertResource", values } : { op: "insert", entity, values, quiet: true },
      );
    } else if (present) executor.perform({ op: "remove", entity, types: [info.schema] });
  }

  #isForeign(entity: Entity): boolean {
    const { scope: { author }, entities } = this.#core;
    return author.supervisor !== undefined && entities.scopeOf(entity)?.author !== author;
  }

  #changing(entity: Entity, info: TypeInfo, cells: readonly Cell[] | undefined): void {
    const { storage, program } = this.#core;
    // The owner's word is final: a fish that respawns gets a new `Agility`, whatever was done to the old one.
    if (!this.#isForeign(entity)) return this.#undoing ? undefined : this.#ledger.forget(entity, info);
    const { kind, id, link } = info.schema;
    if (info.author !== program || link || id === Alive.schema.id) return;

    const present = storage.read(entity, info);
    if (present && cells) {
      if (this.#watched.has(info)) cells.forEach((cell, field) => this.#writing(entity, info, field, cell));
    } else if (kind === "component" && (cells || this.#lasting.has(info))) {
      this.#trace(info.schema.name);
      this.#note(entity, info, WHOLE, present, cells);
    } else this.#ledger.forget(entity, info);
  }

  #writing(entity: Entity, info: TypeInfo, field: number, cell: Cell): void {
    const before = this.#core.storage.readCell(entity, info, field);
    if (before === cell) return;
    this.#trace(`${info.schema.name}.${info.schema.names[field]}`);
    if (this.#lasting.has(info)) this.#note(entity, info, field, before, cell);
  }

  #note(entity: Entity, info: TypeInfo, field: number, before: Cell | undefined, after: Cell | undefined): void {
    const { scope: { author }, entities } = this.#core;
    this.#ledger.note(entity, { author, info, field, before }, after);
    if (this.#ledger.size < this.#pruneAt) return;
    this.#ledger.prune((each) => entities.status(each) === "alive");
    this.#pruneAt = 2 * this.#ledger.size + 64;
  }

  #trace(name: string): void {
    const { author } = this.#core.scope;
    const traces = this.#traces.get(author);
    if (!traces?.has(name)) this.#traces.set(author, new Set(traces).add(name));
  }
}
