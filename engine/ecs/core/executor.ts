import type { Command } from "../api/command_data.ts";
import type { Entity } from "../entity.ts";
import { EcsError } from "../error.ts";
import { type Author, FUEL_COST, type RunScope } from "./author.ts";
import type { Core } from "./core.ts";
import { executeCommand } from "./execute_command.ts";
import type { RoutineInstance } from "./routine_instance.ts";

/** The most hooks, observers and one-shot systems that can set one another off in a row. */
const MAX_CHAIN_DEPTH = 100;
/** The most direct calls on the world that can be inside one another. */
const MAX_NESTING = 16;

/** A command, or a follow-up step of the world's own. */
export type ExecutorStep = Command | (() => void);

interface StepQueue {
  readonly steps: readonly ExecutorStep[];
  readonly scope: RunScope;
  /** The number of routines between this and the first cause. */
  readonly depth: number;
  /** The world queued it to stay consistent, so it runs whatever becomes of its author. */
  readonly isFollowUp: boolean;
  next: number;
}

/**
 * Applies commands first in, first out, and depth first. It keeps its own stack, so that a cascade of any length
 * leaves the call stack alone.
 */
export class Executor {
  /** The mod that set off the command in hand, if one did. */
  cause: Author | undefined;
  /** Grows with each command and system, and never goes back. */
  serial = 0;
  readonly #core: Core;
  readonly #stack: StepQueue[] = [];
  /** What the operation in hand has queued. It waits until that operation's callbacks have finished. */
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

  /** Queues the commands that a routine has left. */
  defer(steps: readonly ExecutorStep[], scope: RunScope): void {
    this.#pending.push({ steps, scope, depth: this.#depth + 1, isFollowUp: false, next: 0 });
  }

  /** Queues steps that finish the operation in hand. They do not lengthen its chain. */
  followUp(steps: readonly ExecutorStep[]): void {
    this.#pending.push({ steps, scope: this.#core.scope, depth: this.#depth, isFollowUp: true, next: 0 });
  }

  /** Carries out one step and all that it sets off. If the step itself fails, that is thrown. */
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

  /** When the program despawns a mod's entities, it is still that mod that has made work for the observers. */
  #chargeAndSetCause(step: ExecutorStep, author: Author): void {
    author.supervisor?.charge(FUEL_COST.command);
    const entity = typeof step === "function" || step.op === "runSystem"
      ? undefined
      : (step as { entity?: Entity }).entity;
    const cause = author.supervisor || entity === undefined ? author : this.#core.entities.scopeOf(entity)?.author;
    this.cause = cause?.supervisor && cause;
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

  /** Blames the author with the most links in the chain, since a bystander may be the one to reach the limit. */
  #breakChain(): void {
    const links = this.#stack.filter(({ isFollowUp: own, depth }) => !own && depth > 1);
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
