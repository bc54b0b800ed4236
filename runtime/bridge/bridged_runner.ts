/** Runs one of a mod's routines in its sandbox, validates the result and commits it to the world. */
import type { Ports, QueryState, ReaderState, Runner, RunResult } from "../../engine/ecs/internal.ts";
import { SKIPPED } from "../../sdk/guest/protocol.ts";
import type { OutputCheck } from "./guest_decoder.ts";
import { type MirrorState, QueryMirror } from "./query_mirror.ts";
import type { ModSession } from "./mod_session.ts";
import { malformed, OUTCOME, parseGuestJson, validateWire } from "./wire_schemas.ts";

const EMPTY_OUTCOME: [unknown[], unknown?] = [[]];

/** The world calls this like any other runner, but the routine's body executes in the guest. */
export class BridgedRunner implements Runner {
  readonly mirrors: readonly QueryMirror[];
  readonly readers: readonly ReaderState[];
  readonly #session: ModSession;
  readonly #checkOutput: OutputCheck;

  constructor(
    session: ModSession,
    readonly number: number,
    readonly label: string,
    checkOutput: OutputCheck,
    ports: Ports,
  ) {
    this.#session = session;
    this.#checkOutput = checkOutput;
    this.mirrors = ports.queries.map((query) => new QueryMirror(query as QueryState, session));
    this.readers = ports.readers as readonly ReaderState[];
  }

  /** Nothing reaches the world unless the call returned normally and all of its commands and writes are valid. */
  run(input: unknown): RunResult | undefined {
    const { mirrors } = this;
    const session = this.#session;
    for (const mirror of mirrors) mirror.begin(session.core.time.tick);
    const { storage } = session;
    let isCommitted = false;
    try {
      const reply = session.call(this, input === undefined ? undefined : JSON.stringify(input));
      if (session.author.retired) return undefined;
      // A run that its condition skipped has no result, but keeps what the condition wrote, as it does natively.
      const result = reply === SKIPPED ? undefined : this.#decodeResult(reply);
      for (const mirror of mirrors) mirror.verify();
      if (session.author.retired) return undefined;
      for (const mirror of mirrors) mirror.commit();
      isCommitted = true;
      return result;
    } finally {
      if (!isCommitted) {
        for (const mirror of mirrors) mirror.discard();
        session.storage = storage;
      }
    }
  }

  /** Calls `read` while the world holds the running routine's uncommitted writes. */
  withWritesApplied<T>(read: () => T): T {
    for (const mirror of this.mirrors) mirror.swapWrites();
    try {
      return read();
    } finally {
      for (const mirror of this.mirrors) mirror.swapWrites();
    }
  }

  /** Saves only the query mirrors. The routine's own state is in the mod's heap, which the session snapshots. */
  save(): MirrorState[] {
    return this.mirrors.map((mirror) => mirror.save());
  }

  load(state: unknown): void {
    this.mirrors.forEach((mirror, index) => mirror.load((state as MirrorState[])[index]));
  }

  dispose(): void {
    this.#session.release(this.number, this.mirrors.flatMap((mirror) => mirror.buffers()));
  }

  #decodeResult(reply: number | string | undefined): RunResult {
    const session = this.#session;
    if (typeof reply === "number") throw malformed("a routine returned a number in place of its commands");
    if (reply !== undefined) session.charge(reply.length >> 2);
    const [commands, output] = reply === undefined
      ? EMPTY_OUTCOME
      : validateWire(OUTCOME, parseGuestJson(reply), "a run's outcome");
    return { commands: commands.map((it) => session.decodeCommand(it)), output: this.#checkOutput(output) };
  }
}
