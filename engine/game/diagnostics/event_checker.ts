/**
 * Checks each event that a mod raises: against the event rules, and for listeners that cannot receive it, since
 * `trigger` reaches only observers and `send` only readers.
 */
import {
  type Core,
  coreOf,
  CUSTOM_PHASE,
  type RoutineInstance,
  type RunScope,
  type TypeInfo,
  type Value,
} from "../../ecs/internal.ts";
import type { Entity } from "../../ecs/mod.ts";
import { Hazard, Strike } from "../combat/components.ts";
import { PlayerKilled } from "../fish/components.ts";
import type { GameContext } from "../game_context.ts";
import { EVENT_RULES, type EventCase, raisedFact, STRIKES_WITH_HAZARD, TRIGGERED_EVENTS } from "./event_rules.ts";
import type { PendingWarnings, Verdict } from "./pending_warnings.ts";
import type { RoutineLookup } from "./routine_lookup.ts";

type RaiseOp = "trigger" | "send";

const RULES_BY_EVENT = Map.groupBy(EVENT_RULES, ({ event }) => event.id);
const GAME_EVENTS = new Set([...TRIGGERED_EVENTS, PlayerKilled].map(({ id }) => id));

/** How long a mod has to raise the event in the other way too, or to add its listener. */
const GRACE_TICKS = 5;
/** How long a mod has to get right what it may have got wrong by chance. */
const CHANCE_TICKS = 90;
const EVENT_FUEL = 30;

/** For each way of raising an event, what to tell the mod that raises it, and a mod that listens in the other way. */
const MISMATCHES = {
  trigger: {
    raiser: (name: string) =>
      `${name} is triggered, but it has only readers, which get what is sent. Use send, or observe it with addObserver`,
    listener: (name: string) => `${name} is triggered and never sent, so its reader gets nothing. Use addObserver`,
  },
  send: {
    raiser: (name: string) =>
      `${name} is sent, but it has only observers, which get what is triggered. Use trigger, or declare a reader`,
    listener: (name: string) =>
      `${name} is sent and never triggered, so observers and nextEvent get nothing. Declare a reader in a system`,
  },
} as const;

export class EventChecker {
  readonly #game: GameContext;
  readonly #core: Core;
  readonly #routines: RoutineLookup;
  readonly #pending: PendingWarnings;

  constructor(game: GameContext, routines: RoutineLookup, pending: PendingWarnings) {
    this.#game = game;
    this.#core = coreOf(game.world);
    this.#routines = routines;
    this.#pending = pending;
  }

  /** Call this before a mod's event is delivered. */
  check(op: RaiseOp, event: Value, target: Entity | null): void {
    const { scope, types } = this.#core;
    const info = types.of(event.schema);
    this.#core.charge(EVENT_FUEL);
    this.#pending.record(scope.author, raisedFact(op, event.schema));
    if (!GAME_EVENTS.has(event.schema.id)) this.#checkListeners(op, info, target, scope);
    else if (op === "trigger") this.#applyRules(event, info, target, scope);
    else {
      const { name } = event.schema;
      const message = `${name} is sent, but the game acts only on events that are triggered. Use trigger, not send`;
      // A mod may send one of the game's events on to a reader of its own.
      const decide = (): Verdict => info.logs[CUSTOM_PHASE]?.readers.size ? "dismiss" : "warn";
      this.#pending.add(scope, message, { message, decide });
    }
  }

  #applyRules({ schema, cells }: Value, info: TypeInfo, target: Entity | null, scope: RunScope): void {
    const rules = RULES_BY_EVENT.get(schema.id);
    if (!rules) return;
    const { author } = scope;
    const { world, effects } = this.#game;
    const number = (field: string): number => cells[schema.indices[field]!] as number;
    const it: EventCase = {
      world,
      effects,
      author,
      target,
      number,
      entity: (field) => number(field) as Entity || null,
      isHeardByMod: () => this.#routines.listenersAt(info, target).length > 0,
    };
    this.#core.charge(EVENT_FUEL * rules.length);
    if (schema.id === Strike.id && world.has(it.entity("source"), Hazard)) {
      this.#pending.record(author, STRIKES_WITH_HAZARD);
    }
    for (const { isBroken, happensByChance, message } of rules) {
      if (isBroken(it)) {
        const decide = (age: number): Verdict =>
          !happensByChance
            ? "warn"
            : this.#pending.isRecorded(message, author)
            ? "dismiss"
            : age < CHANCE_TICKS
            ? "wait"
            : "warn";
        this.#pending.add(scope, message, { message, decide });
      } else if (happensByChance) this.#pending.record(author, message);
    }
  }

  /** Checks a mod's own event. One that has no listeners at all is fine: it may be meant for mods that are not loaded. */
  #checkListeners(op: RaiseOp, info: TypeInfo, target: Entity | null, scope: RunScope): void {
    const { name } = info.schema;
    const key = raisedFact(op, info.schema);
    if (this.#pending.isOpen(scope, key)) {
      // A coroutine stops listening as it receives the event, so it must be found now.
      const receivers = op === "trigger" ? this.#routines.listenersAt(info, target) : [];
      const decide = (age: number): Verdict => age < GRACE_TICKS ? "wait" : this.#decide(op, info, scope, receivers);
      this.#pending.add(scope, key, { message: MISMATCHES[op].raiser(name), decide });
    }
    if (op === "trigger" && target === null) this.#checkNeedsTarget(info, scope);
  }

  /** Looks for listeners of the wrong kind. If the fault is theirs, it warns them, and not the raiser. */
  #decide(op: RaiseOp, info: TypeInfo, raiser: RunScope, receivers: readonly RoutineInstance[]): Verdict {
    const { id, name } = info.schema;
    const isRaisedBothWays = this.#pending.isRecorded(raisedFact(op === "send" ? "trigger" : "send", info.schema));
    if (isRaisedBothWays || !info.hasListeners) return "dismiss";
    const readers = this.#routines.readers(info, raiser.author);
    if (op === "trigger" && readers.length === 0) return "dismiss";
    const observers = [...receivers, ...this.#routines.allListeners(info, raiser.author)];
    const [reached, missed] = op === "send" ? [readers, observers] : [observers, readers];
    const reachedAuthors = new Set(reached.map(({ scope }) => scope.author));
    let verdict: Verdict = "dismiss";
    for (const { scope } of missed) {
      if (reachedAuthors.has(scope.author)) continue;
      // The mod that defines an event decides how it is raised.
      if (scope.author !== raiser.author && scope.author !== info.author) {
        this.#core.errors.warnOnce(scope, `${op} ${id}`, MISMATCHES[op].listener(name));
      } else if (reached.length === 0) verdict = "warn";
    }
    return verdict;
  }

  #checkNeedsTarget(info: TypeInfo, scope: RunScope): void {
    const { id, name } = info.schema;
    const key = `target ${id}`;
    if (!this.#pending.isOpen(scope, key)) return;
    const isHeard = (): boolean => this.#routines.listenersAt(info, null).length > 0;
    const wasHeard = isHeard();
    this.#pending.add(scope, key, {
      message: `${name} has no target, but is observed only on entities. Write commands.trigger(${name}(…), entity)`,
      decide: () =>
        wasHeard || !info.hasListeners || isHeard() || this.#routines.allListeners(info, scope.author).length === 0
          ? "dismiss"
          : "warn",
    });
  }
}
