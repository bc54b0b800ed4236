import type { Command } from "../api/command.ts";
import type { Entity } from "../entity.ts";
import { EcsError } from "../error.ts";
import { type Author, COST, type Scope } from "./author.ts";
import type { Core } from "./core.ts";
import { execute } from "./dispatch.ts";
import type { Instance } from "./instance.ts";

/** The most hooks, observers and one-shot systems that can set one another off in a row. */
const MAX_CHAIN = 100;
/** The most direct calls on the world that can be inside one another. */
const MAX_NESTING = 16;

/** A command, or a follow-up step of the world's own. */
export type Step = Command | (() => void);

interface Batch {
  readonly steps: readonly Step[];
  readonly scope: Scope;
  /** The number of routines between this and the first cause. */
  readonly depth: number;
  /** The world queued it to stay consistent, so it runs whatever becomes of its author. */
  readonly own: boolean;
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
  readonly #stack: Batch[] = [];
  /** What the operation in hand has queued. It waits until that operation's callbacks have finished. */
  readonly #pending: Batch[] = [];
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
  defer(steps: readonly Step[], scope: Scope): void {
    this.#pending.push({ steps, scope, depth: this.#depth + 1, own: false, next: 0 });
  }

  /** Queues steps that finish the operation in hand. They do not lengthen its chain. */
  followUp(steps: readonly Step[]): void {
    this.#pending.push({ steps, scope: this.#core.scope, depth: this.#depth, own: true, next: 0 });
  }

  /** Carries out one step and all that it sets off. If the step itself fails, that is thrown. */
  perform(step: Step): unknown {
    const base = this.#enter();
    const { cause } = this;
    try {
      return this.#step(step, true);
    } finally {
      this.#leave(base, cause);
    }
  }

  /** Runs a routine for the schedule, and applies its commands. */
  call(instance: Instance, input?: unknown): void {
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
    if (--this.#nesting === 0) this.#core.faults.rethrow();
  }

  #finish(base: number): void {
    const core = this.#core;
    const { scope } = core;
    const depth = this.#depth;
    try {
      this.#drain(base);
      while (this.#nesting === 1 && core.evictRetired()) this.#drain(base);
    } finally {
      this.#depth = depth;
      core.scope = scope;
    }
  }

  #drain(base: number): void {
    const stack = this.#stack;
    const core = this.#core;
    while (true) {
      if (this.#pending.length > 0) this.#stackPending();
      if (stack.length === base) return;
      const batch = stack[stack.length - 1];
      if (batch.next >= batch.steps.length || (batch.scope.author.retired && !batch.own)) {
        stack.pop();
        continue;
      }
      core.scope = batch.scope;
      this.#depth = batch.depth;
      try {
        this.#step(batch.steps[batch.next++], false);
      } catch (error) {
        core.faults.failed(batch.scope.author, error);
      }
    }
  }

  #step(step: Step, direct: boolean): unknown {
    const core = this.#core;
    const { author } = core.scope;
    this.serial++;
    if (core.authors.length > 1) this.#blame(step, author);
    return typeof step === "function" ? step() : execute(core, step, direct);
  }

  /** When the program despawns a mod's entities, it is still that mod that has made work for the observers. */
  #blame(step: Step, author: Author): void {
    author.supervisor?.charge(COST.command);
    const entity = typeof step === "function" || step.op === "runSystem"
      ? undefined
      : (step as { entity?: Entity }).entity;
    const cause = author.supervisor || entity === undefined ? author : this.#core.entities.scopeOf(entity)?.author;
    this.cause = cause?.supervisor && cause;
  }

  #stackPending(): void {
    const pending = this.#pending;
    let tooDeep = false;
    while (pending.length > 0) {
      const batch = pending.pop()!;
      tooDeep ||= batch.depth > MAX_CHAIN && !batch.own;
      this.#stack.push(batch);
    }
    if (tooDeep) this.#breakChain();
  }

  /** Blames the author with the most links in the chain, since a bystander may be the one to reach the limit. */
  #breakChain(): void {
    const links = this.#stack.filter(({ own, depth }) => !own && depth > 1);
    const counts = new Map<Author, number>();
    for (const { scope: { author }, next } of links) if (next > 0) counts.set(author, (counts.get(author) ?? 0) + 1);
    const [culprit] = [...counts].reduce((most, each) =>
      (each[0].supervisor ? each[1] : 0) > (most[0].supervisor ? most[1] : 0) ? each : most
    );
    for (const batch of links) if (batch.scope.author === culprit) batch.next = batch.steps.length;
    const reason = `its hooks, observers or commands set one another off past the limit of ${MAX_CHAIN} in a row`;
    if (culprit.supervisor) culprit.supervisor.exceeded(reason);
    else this.#core.faults.failed(culprit, new EcsError("limit", `Cannot finish a command: ${reason}`), true);
  }
}
