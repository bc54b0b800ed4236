/** Warns of a mod's writes to fields that the game no longer reads, or is about to overwrite. */
import { type AnyType, type Core, coreOf, type FieldCell, type TypeInfo } from "../../ecs/internal.ts";
import type { Entity } from "../../ecs/mod.ts";
import { Collider, GlobalTransform } from "../../physics/components.ts";
import { Controls, Fish, Seat } from "../fish/components.ts";
import type { GameWorld } from "../game_context.ts";
import { DefinedBy, Item } from "../items/components.ts";
import { Round, Rules } from "../round/components.ts";
import type { PendingWarnings } from "./pending_warnings.ts";
import type { RoutineLookup } from "./routine_lookup.ts";

/** One write of a field by a mod. */
interface WriteCase {
  readonly routines: RoutineLookup;
  readonly value: FieldCell;
  readonly isFish: boolean;
  /** Whether it is an item that the game has already set up for its kind. */
  readonly isFinishedItem: boolean;
  /** False during set-up and `"startup"`, which a reload runs again in the middle of a round. */
  readonly isInPlay: boolean;
}

/** One mistake. */
interface WriteRule {
  readonly type: AnyType;
  readonly fields: readonly string[];
  /** What is wrong, and then the cure. */
  readonly message: string;
  /** A field that does have the effect. A mod that writes it too gets no warning. */
  readonly unlessWritten?: readonly [type: AnyType, field: string];
  isBroken(it: WriteCase): boolean;
}

const LATE_CONTROLS = 'Controls is written after the game has read it, so the fish ignores it. Use stage: "preUpdate"';
const ITEM_BUTTONS = ["fire", "firePressed", "grab", "grabPressed"];

export const WRITE_RULES: readonly WriteRule[] = [
  {
    type: Controls,
    // Picking up and throwing read `down` later than movement does.
    fields: Controls.schema.names.filter((name) => name !== "down" && !ITEM_BUTTONS.includes(name)),
    isBroken: ({ isFish, routines }) => isFish && routines.hasRunSince("game/move-fish", "game/controls"),
    message: LATE_CONTROLS,
  },
  {
    type: Controls,
    fields: ["down", ...ITEM_BUTTONS],
    isBroken: ({ isFish, routines }) => isFish && routines.hasRunSince("game/hands", "game/controls"),
    message: LATE_CONTROLS,
  },
  {
    type: Collider,
    fields: ["width", "height"],
    isBroken: ({ isFish, value, routines }) =>
      isFish && value !== 0 && !routines.hasRunSince("game/move-fish", "game/controls"),
    message: "the game resets the size of a fish's Collider as it moves the fish. " +
      'Write it on every tick, in the "update" stage',
  },
  {
    type: Fish,
    fields: ["seat"],
    isBroken: ({ isFish }) => isFish,
    message: "Fish.seat cannot be changed, so the game resets it. Keep teams or roles in a component of your own",
  },
  {
    type: Item,
    fields: ["kind"],
    isBroken: ({ isFinishedItem }) => isFinishedItem,
    message: "changing Item.kind does not change what an item is. Despawn it, and spawn a new one",
  },
  {
    type: GlobalTransform,
    fields: GlobalTransform.schema.names,
    // A write after the last propagation does change what is drawn.
    isBroken: ({ routines }) => !routines.hasRunSince("physics/propagate-last", "game/controls"),
    message: "GlobalTransform is computed from Transform, so writing it moves nothing. Write Transform",
  },
  ...([["lives", Fish], ["countdown", Round]] as const).map(([field, type]): WriteRule => ({
    type: Rules,
    fields: [field],
    isBroken: ({ isInPlay }) => isInPlay,
    unlessWritten: [type, field],
    message: `Rules.${field} is read only as the round starts. Use stage: "startup", or write ${type.name}.${field}`,
  })),
];

/** How long a mod has to write a rule's `unlessWritten` field. */
const GRACE_TICKS = 2;
/** One tick examines no more than this many writes to one type, since a query may write thousands. */
const MAX_WRITES_PER_TYPE = 32;

export class WriteChecker {
  readonly #world: GameWorld;
  readonly #core: Core;
  readonly #routines: RoutineLookup;
  readonly #pending: PendingWarnings;
  /** The watched types, each with the number of writes that have been examined since the last tick. */
  #counts = new Map<TypeInfo, number>();
  /** The world's epoch in the last tick. It differs during a reload. */
  #epoch = 0;

  constructor(world: GameWorld, routines: RoutineLookup, pending: PendingWarnings) {
    const core = this.#core = coreOf(world);
    this.#world = world;
    this.#routines = routines;
    this.#pending = pending;
    for (
      const watched of new Set(WRITE_RULES.flatMap(({ type, unlessWritten }) => [type, unlessWritten?.[0] ?? type]))
    ) {
      const info = core.types.of(watched.schema);
      const { onWrite } = info;
      this.#counts.set(info, 0);
      info.onWrite = (entity, field, cell) => {
        onWrite?.(entity, field, cell);
        this.#checkWrite(entity, info, field, cell);
      };
    }
    core.snapshotHooks.push(() => {
      const [counts, epoch] = [new Map(this.#counts), this.#epoch];
      return () => [this.#counts, this.#epoch] = [new Map(counts), epoch];
    });
  }

  /** Call this before a component or resource is inserted. Overwriting one is a write of the fields that differ. */
  checkInsert(entity: Entity, info: TypeInfo, cells: readonly FieldCell[]): void {
    if (!this.#counts.has(info) || !this.#core.scope.author.supervisor) return;
    const present = this.#core.storage.read(entity, info);
    present?.forEach((cell, field) => cell !== cells[field] && this.#checkWrite(entity, info, field, cells[field]));
  }

  /** Call this once a tick. */
  check(): void {
    this.#epoch = this.#core.epoch;
    for (const [info, count] of this.#counts) if (count > 0) this.#counts.set(info, 0);
  }

  #checkWrite(entity: Entity, info: TypeInfo, field: number, value: FieldCell): void {
    const { scope, startup, epoch } = this.#core;
    const count = this.#counts.get(info)!;
    if (count === MAX_WRITES_PER_TYPE || !scope.author.supervisor) return;
    this.#counts.set(info, count + 1);
    const { id, names } = info.schema;
    const name = names[field];
    const isInPlay = startup === "done" && epoch === this.#epoch;
    const [isFish, isFinishedItem] = [this.#world.has(entity, Seat), this.#world.has(entity, DefinedBy)];
    const it = { routines: this.#routines, value, isFish, isFinishedItem, isInPlay };
    for (const { type, fields, isBroken, unlessWritten, message } of WRITE_RULES) {
      if (unlessWritten?.[0].id === id && unlessWritten[1] === name) this.#pending.record(scope.author, message);
      if (type.id !== id || !fields.includes(name) || !isBroken(it)) continue;
      this.#pending.add(scope, message, {
        message,
        decide: (age) =>
          this.#pending.isRecorded(message, scope.author) ? "dismiss" : age < GRACE_TICKS ? "wait" : "warn",
      });
    }
  }
}
