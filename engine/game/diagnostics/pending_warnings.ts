/** Holds back a warning until later ticks have shown whether the mod really made the mistake. */
import type { Author, Core, RunScope } from "../../ecs/internal.ts";

/**
 * `"warn"` and `"dismiss"` settle the matter for the round. `"wait"` asks again on the next tick. `"retry"` means that
 * this case proved nothing, so the next one of its kind should be examined.
 */
export type Verdict = "warn" | "dismiss" | "wait" | "retry";

/** A possible mistake. It is never changed, so snapshots can share it. */
export interface PendingWarning {
  readonly message: string;
  /** Is called once a tick, with the ticks since it was added and the number of earlier cases that proved nothing. */
  decide(age: number, retries: number): Verdict;
}

/** The state of one kind of mistake in one routine. */
interface Entry {
  readonly scope: RunScope;
  readonly key: string;
  readonly retries: number;
  readonly state: "settled" | "open" | { readonly warning: PendingWarning; readonly since: number };
}

/** Bounds the work and memory that one mod can cause. */
const MAX_ENTRIES_PER_MOD = 200;
const DECISION_FUEL = 60;

export class PendingWarnings {
  readonly #core: Core;
  /** By author, and then by routine and key. */
  #entries = new Map<Author, Map<string, Entry>>();
  #waiting = new Set<Entry>();
  #facts = new Map<Author, Set<string>>();

  constructor(core: Core) {
    this.#core = core;
    core.snapshotHooks.push(() => {
      const [entries, waiting, facts] = [copyMaps(this.#entries), new Set(this.#waiting), copySets(this.#facts)];
      return () => [this.#entries, this.#waiting, this.#facts] = [copyMaps(entries), new Set(waiting), copySets(facts)];
    });
  }

  /** Whether a case of this mistake in this routine would be examined. One case is examined at a time. */
  isOpen(scope: RunScope, key: string): boolean {
    const entries = this.#entries.get(scope.author);
    const entry = entries?.get(idOf(scope, key));
    return entry ? entry.state === "open" : (entries?.size ?? 0) < MAX_ENTRIES_PER_MOD;
  }

  /** Adds a case, if `isOpen`. */
  add(scope: RunScope, key: string, warning: PendingWarning): void {
    if (!this.isOpen(scope, key)) return;
    const retries = this.#entries.get(scope.author)?.get(idOf(scope, key))?.retries ?? 0;
    this.#waiting.add(this.#set({ scope, key, retries, state: { warning, since: this.#core.time.tick } }));
  }

  /** Records something that a mod has done, and that may show a pending warning to be wrong. */
  record(author: Author, fact: string): void {
    const facts = this.#facts.get(author);
    if (facts) facts.add(fact);
    else this.#facts.set(author, new Set([fact]));
  }

  /** Whether the fact was recorded for the mod or, with no `author`, for any mod. */
  isRecorded(fact: string, author?: Author): boolean {
    return author ? this.#facts.get(author)?.has(fact) === true : this.#facts.values().some((it) => it.has(fact));
  }

  /** Decides the pending warnings, and logs those that are confirmed. */
  check(): void {
    if (this.#waiting.size === 0) return;
    const { errors, time } = this.#core;
    for (const entry of this.#waiting) {
      const { scope, key, retries, state } = entry;
      if (typeof state === "string") continue;
      scope.author.supervisor?.charge(DECISION_FUEL);
      const verdict = scope.author.retired ? "retry" : state.warning.decide(time.tick - state.since, retries);
      if (verdict === "wait") continue;
      if (verdict === "warn") errors.warnOnce(scope, key, state.warning.message);
      this.#waiting.delete(entry);
      this.#set({ scope, key, retries: retries + 1, state: verdict === "retry" ? "open" : "settled" });
    }
  }

  #set(entry: Entry): Entry {
    const { author } = entry.scope;
    this.#entries.set(author, (this.#entries.get(author) ?? new Map()).set(idOf(entry.scope, entry.key), entry));
    return entry;
  }
}

function idOf({ routine }: RunScope, key: string): string {
  return `${routine} ${key}`;
}

function copyMaps<K, V>(byAuthor: Map<Author, Map<K, V>>): Map<Author, Map<K, V>> {
  return new Map(Array.from(byAuthor, ([author, map]) => [author, new Map(map)]));
}

function copySets<V>(byAuthor: Map<Author, Set<V>>): Map<Author, Set<V>> {
  return new Map(Array.from(byAuthor, ([author, set]) => [author, new Set(set)]));
}
