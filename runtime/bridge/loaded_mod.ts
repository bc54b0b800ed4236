/** A mod that is loaded into its sandbox, and can join one world at a time. */
import type { Core } from "../../engine/ecs/internal.ts";
import { HostOp } from "../../sdk/guest/protocol.ts";
import type { PreparedMod } from "../mods/mod.ts";
import { GuestError, type HostCallHandler, Sandbox, SandboxTrap } from "../sandbox/mod.ts";
import { describeLog, describeThrow, describeTrap } from "./fault_messages.ts";
import { ModSession, type ModSessionOptions } from "./mod_session.ts";
import { loadTopLevel, runTopLevel, seedText, type TopLevelResult } from "./top_level.ts";

/** Keeps a snapshot of the heap as the mod's top-level code left it. Every round starts from that snapshot. */
export class LoadedMod {
  session: ModSession | undefined;
  readonly #topLevel: TopLevelResult;
  #sandbox!: Sandbox;
  #used = false;
  #mod: PreparedMod;

  private constructor(mod: PreparedMod, topLevel: TopLevelResult) {
    this.#mod = mod;
    this.#topLevel = topLevel;
  }

  get mod(): PreparedMod {
    return this.#mod;
  }

  /** Accepts a newly prepared mod with the same code. Its assets may have been added or removed. */
  set mod(mod: PreparedMod) {
    this.#mod = mod;
    if (this.session) this.session.mod = mod;
  }

  /** Whether a newly prepared mod has the same code and manifest as this one. */
  isSameAs({ code, manifest }: PreparedMod): boolean {
    return code === this.#mod.code && JSON.stringify(manifest) === JSON.stringify(this.#mod.manifest);
  }

  /** Runs the mod's top-level code. On failure it returns the text that follows "Cannot load mod x: ". */
  static async load(mod: PreparedMod): Promise<LoadedMod | string> {
    let topLevel;
    try {
      topLevel = await loadTopLevel(mod);
    } catch (error) {
      if (error instanceof SandboxTrap) return `it ${describeTrap(error, true)}`;
      if (error instanceof GuestError) return describeThrow(mod, error);
      throw error;
    }
    const loaded = new LoadedMod(mod, topLevel);
    const host: HostCallHandler = (op, a, b, text) => loaded.#handleHostCall(op, a, b, text);
    loaded.#sandbox = await Sandbox.create({ host, snapshot: topLevel.heap });
    return loaded;
  }

  /** Starts a session in a world. The sandbox serves one world at a time, so this ends the previous session. */
  join(core: Core, options: ModSessionOptions): ModSession {
    this.leave();
    const session: ModSession = new ModSession(this.mod, this.#sandbox, core, options, () => {
      const { heap, needsSeed, logs } = this.#topLevel;
      if (this.#used) this.#sandbox.restore(heap);
      this.#used = true;
      if (needsSeed) runTopLevel(this.mod, this.#sandbox);
      for (const [level, text, length] of logs) session.log(level, describeLog(this.mod, text, length));
    });
    return this.session = session;
  }

  leave(): this {
    this.session?.end();
    this.session = undefined;
    return this;
  }

  /** The guest runs only when a session calls it, so there is always a session here. */
  #handleHostCall(op: HostOp, a: number, b: number, text: string | undefined): ReturnType<HostCallHandler> {
    const session = this.session!;
    return op === HostOp.Seed ? seedText(this.mod, session.core.seed) : session.handleHostCall(op, a, b, text);
  }
}
