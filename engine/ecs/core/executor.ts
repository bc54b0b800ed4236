/**
 * The command executor, which applies queued commands and all the commands that they cause, and limits endless chains.
 */
import type { Command } from "../api/command_data.ts";
import type { Entity } from "../entity.ts";
import { EcsError } from "../error.ts";
import { type Author, FUEL_COST, type RunScope } from "./author.ts";
import type { Core } from "./core.ts";
import { executeCommand } from "./execute_command.ts";
import type { RoutineInstance } from "./routine_instance.ts";

/** The most hooks, observers and one-shot systems that can trigger one another in a chain. */
const MAX_CHAIN_DEPTH = 100;
/** The deepest that direct calls on the world can nest. */
const MAX_NESTING = 16;

/** A command, or a function that the world queues to finish an operation. */
export type ExecutorStep = Command | (() => void);

/** The steps that one routine or operation queued. `next` is the index of the next one to apply. */
interface StepQueue {
  readonly steps: readonly ExecutorStep[];
  readonly scope: RunScope;
  /** The mod that caused the routine or operation to run, if one did. */
  readonly cause: Author | undefined;
  /** The number of routines in the chain that led to these steps. */
  readonly depth: number;
  /** Whether the world queued these steps to stay consistent. If so, they run even if their author is retired. */
  readonly isFollowUp: boolean;
  next: number;
}

/**
 * Commands are applied first in, first out, and depth first. The executor keeps its own stack, so that a cascade of any
 * length cannot overflow the call stack.
 */
export class Executor {
  /** The mod that caused the current command, if one did. */
  cause: Author | undefined;
  /** Increases with each command and system run. Restoring a snapshot does not rewind it. */
  serial = 0;
  readonly #core: Core;
  readonly #stack: StepQueue[] = [];
  /** What the current operation has queued. It waits until that operation's hooks and observers have finished. */
  readonly #pending: StepQueue[] = [];
  #depth = 0;
  #nesting = 0;

  constructor(core: Core) {
    this.#core = core;
  }

  /** Whether any command or routine is under way. */
  get busy(): boolean {
    return this.#nesting > 0;
  }

  /** Queues the commands of a routine that has returned. */
  defer(steps: readonly ExecutorStep[], scope: RunScope): void {
    this.#pending.push({ steps, scope, cause: this.cause, depth: this.#depth + 1, isFollowUp: false, next: 0 });
  }

  /** Queues steps that finish the current operation. They do not count towards `MAX_CHAIN_DEPTH`. */
  followUp(steps: readonly ExecutorStep[]): void {
    this.#pending.push({
      steps,
      scope: this.#core.scope,
      cause: this.cause,
      depth: this.#depth,
      isFollowUp: true,
      next: 0,
    });
  }

  /** Applies one step and everything that it causes. An error in the step itself is thrown to the caller. */
  perform(step: ExecutorStep): unknown {
    const base = this.#enter();
    const { cause } = this;
    try {
      return this.#step(step, true);
    } finally {
      this.#leave(base, cause);
    }
  }

  /** Runs a routine for the schedule, and applies its commands. */
  call(instance: RoutineInstance, input?: unknown): void {
    const base = this.#enter();
    const { cause } = this;
    this.serial++;
    try {
      instance.call(input);
    } finally {
      this.#leave(base, cause);
    }
  }

  #enter(): number {
    if (this.#nesting === MAX_NESTING) {
      throw new EcsError("limit", `Cannot call into the world: the limit is ${MAX_NESTING} calls inside one another`);
    }
    this.#nesting++;
    return this.#stack.length;
  }

  #leave(base: number, cause: Author | undefined): void {
    if (this.#pending.length > 0 || this.#core.retiring.length > 0) this.#finish(base);
    this.cause = cause;
    if (--this.#nesting === 0) this.#core.errors.rethrow();
  }

  #finish(base: number): void {
    const core = this.#core;
    const { scope } = core;
    const depth = this.#depth;
    try {
      this.#drain(base);
      while (this.#nesting === 1 && core.cleanUpRetired()) this.#drain(base);
    } finally {
      this.#depth = depth;
      core.scope = scope;
    }
  }

  #drain(base: number): void {
    const stack = this.#stack;
    const core = this.#core;
    while (true) {
      if (this.#pending.length > 0) this.#pushPending();
      if (stack.length === base) return;
      const queue = stack[stack.length - 1];
      if (queue.next >= queue.steps.length || (queue.scope.author.retired && !queue.isFollowUp)) {
        stack.pop();
        continue;
      }
      core.scope = queue.scope;
      this.#depth = queue.depth;
      this.cause = queue.cause;
      try {
        this.#step(queue.steps[queue.next++], false);
      } catch (error) {
        core.errors.reportFailure(queue.scope.author, error);
      }
    }
  }

  #step(step: ExecutorStep, direct: boolean): unknown {
    const core = this.#core;
    const { author } = core.scope;
    this.serial++;
    if (core.authors.length > 1) this.#chargeAndSetCause(step, author);
    return typeof step === "function" ? step() : executeCommand(core, step, direct);
  }

  /**
   * Charges for a step, and records which mod caused it. A step of the program's own is caused by the mod whose entity
   * it concerns, or else by the mod that set the program off.
   */
  #chargeAndSetCause(step: ExecutorStep, author: Author): void {
    if (author.supervisor) {
      author.supervisor.charge(FUEL_COST.command);
      this.cause = author;
    } else if (typeof step !== "function" && step.op !== "runSystem") this.cause = this.#ownerOf(step) ?? this.cause;
  }

  /** The mod that owns a command's entity. An event may name several entities, and then it is the mod that has the most. */
  #ownerOf(command: Command): Author | undefined {
    if (command.op !== "trigger" && command.op !== "send") {
      return "entity" in command ? this.#modOf(command.entity) : undefined;
    }
    const [{ schema: { fields }, cells }] = command.values;
    let owner = command.op === "trigger" && command.target ? this.#modOf(command.target) : undefined;
    for (let i = 0; i < fields.length; i++) {
      const other = fields[i].kind === "entity" ? this.#modOf(cells[i] as Entity) : undefined;
      if (other && other.entities > (owner?.entities ?? 0)) owner = other;
    }
    return owner;
  }

  #modOf(entity: Entity): Author | undefined {
    const author = this.#core.entities.scopeOf(entity)?.author;
    return author?.supervisor && author;
  }

  #pushPending(): void {
    const pending = this.#pending;
    let tooDeep = false;
    while (pending.length > 0) {
      const queue = pending.pop()!;
      tooDeep ||= queue.depth > MAX_CHAIN_DEPTH && !queue.isFollowUp;
      this.#stack.push(queue);
    }
    if (tooDeep) this.#breakChain();
  }

  /**
   * Ends a chain that is too deep. It blames the author with the most routines in the chain, because the routine that
   * reaches the limit may belong to an innocent author.
   */
  #breakChain(): void {
    const links = this.#stack.filter(({ isFollowUp, depth }) => !isFollowUp && depth > 1);
    const counts = new Map<Author, number>();
    for (const { scope: { author }, next } of links) if (next > 0) counts.set(author, (counts.get(author) ?? 0) + 1);
    const [culprit] = [...counts].reduce((most, each) =>
      (each[0].supervisor ? each[1] : 0) > (most[0].supervisor ? most[1] : 0) ? each : most
    );
    for (const queue of links) if (queue.scope.author === culprit) queue.next = queue.steps.length;
    const reason = `its hooks, observers or commands set one another off past the limit of ${MAX_CHAIN_DEPTH} in a row`;
    if (culprit.supervisor) culprit.supervisor.reportLimitExceeded(reason);
    else this.#core.errors.reportFailure(culprit, new EcsError("limit", `Cannot finish a command: ${reason}`), true);
  }
}
