import type { Core } from "../../engine/ecs/internal.ts";
import { HostOp, LOG_LEVELS } from "../../sdk/guest/protocol.ts";
import type { PreparedMod } from "../mods/mod.ts";
import { type Host, Refusal, Sandbox, type SandboxSnapshot, SandboxTrap } from "../sandbox/mod.ts";
import { describeLog, describeThrow, describeTrap } from "./fault_text.ts";
import { evaluateCached } from "./heap_cache.ts";
import { LIMITS } from "./limits.ts";
import type { LogLevel } from "./log_gate.ts";
import { Session, type SessionOptions } from "./session.ts";

/** A mod in its sandbox, with a copy of the heap as its top level left it. Every round starts from that copy. */
export class LoadedMod {
  session: Session | undefined;
  #box!: Sandbox;
  #heap!: SandboxSnapshot;
  /** Its top level drew a random number, so it must run again for each seed. `#heap` is then from before it ran. */
  #needsSeed = false;
  /** What its top level logged, to repeat in each round. */
  #firstLines: (readonly [LogLevel, string])[] = [];

  #mod: PreparedMod;

  private constructor(mod: PreparedMod) {
    this.#mod = mod;
  }

  get mod(): PreparedMod {
    return this.#mod;
  }

  /** Takes a fresh reading of the same code, whose assets may have come or gone. */
  set mod(mod: PreparedMod) {
    this.#mod = mod;
    if (this.session) this.session.mod = mod;
  }

  /** Whether a fresh reading would behave the same. */
  isSameAs({ code, manifest }: PreparedMod): boolean {
    return code === this.#mod.code && JSON.stringify(manifest) === JSON.stringify(this.#mod.manifest);
  }

  /** Runs the mod's top level. If that fails, the result completes "Cannot load mod x: …". */
  static async load(mod: PreparedMod): Promise<LoadedMod | string> {
    const loaded = new LoadedMod(mod);
    const box = loaded.#box = await Sandbox.create({ host: (op, a, b, text) => loaded.#answer(op, a, b, text) });
    const blank = box.snapshot();
    let evaluated;
    try {
      evaluated = evaluateCached(mod.code, blank, () => {
        loaded.#evaluate();
        return loaded.#needsSeed ? undefined : { heap: box.snapshot(), lines: loaded.#firstLines };
      });
    } catch (error) {
      return error instanceof SandboxTrap ? `it ${describeTrap(error, true)}` : describeThrow(mod, error);
    }
    loaded.#heap = evaluated?.heap ?? blank;
    loaded.#firstLines = [...evaluated?.lines ?? []];
    return loaded;
  }

  /** Opens a session in a world. The sandbox serves one world at a time, so it leaves the last. */
  join(core: Core, options: SessionOptions): Session {
    this.leave();
    const session: Session = new Session(this.mod, this.#box, core, options, () => {
      this.#box.restore(this.#heap);
      if (this.#needsSeed) this.#evaluate();
      else for (const [level, text] of this.#firstLines) session.log(level, text);
    });
    return this.session = session;
  }

  leave(): this {
    this.session?.end();
    this.session = undefined;
    return this;
  }

  #evaluate(): void {
    this.#box.fuel = LIMITS.fuelToLoad;
    this.#box.evaluate(this.mod.code, "mod.js");
  }

  #answer(op: HostOp, a: number, b: number, text: string | undefined): ReturnType<Host> {
    const { session } = this;
    if (op === HostOp.Seed) {
      this.#needsSeed ||= !this.#heap;
      return JSON.stringify([session?.core.seed ?? 0, this.mod.manifest.id]);
    }
    if (session) return session.answer(op, a, b, text);
    if (op !== HostOp.Log) throw new Refusal("access|Cannot reach the world: the round has not started");
    this.#box.fuel -= 1_000;
    // One line past the limit is kept, so that the round reports that there were too many.
    if (this.#firstLines.length <= LIMITS.logLines) {
      this.#firstLines.push([LOG_LEVELS[a] ?? "info", describeLog(this.mod, text ?? "", b)]);
    }
    return undefined;
  }
}
