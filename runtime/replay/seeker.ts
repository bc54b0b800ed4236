import type { LoadedMap } from "../maps/mod.ts";
import type { RoundRecorder } from "./round_recorder.ts";

/** How long a rerun keeps the thread before other rooms have their turn. */
const SLICE_MS = 4;

/** Carries out a recorder's reruns, a slice at a time. */
export class Seeker {
  /** True only within a slice of a seek. A retry runs new code, so what its mods log is news. */
  muted = false;
  readonly #recorder: RoundRecorder;
  #done: PromiseWithResolvers<void> | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(recorder: RoundRecorder) {
    this.#recorder = recorder;
  }

  /** With `map`, it is a retry on that map. A later call takes over, and both resolve on arrival. */
  goTo(tick: number, map?: LoadedMap): Promise<void> {
    this.#recorder.beginRerun(tick, map);
    const { promise } = this.#done ??= Promise.withResolvers();
    clearTimeout(this.#timer);
    this.#runSlice({ muted: map === undefined });
    return promise;
  }

  /** Ends any rerun where it stands. */
  stop(): void {
    clearTimeout(this.#timer);
    this.#recorder.endRerun();
    this.#done?.resolve();
    this.#done = undefined;
  }

  #runSlice({ muted }: { muted: boolean }): void {
    const deadline = performance.now() + SLICE_MS;
    this.muted = muted;
    try {
      if (this.#recorder.continueRerun(() => performance.now() <= deadline)) this.stop();
      else this.#timer = setTimeout(() => this.#runSlice({ muted }));
    } catch (error) {
      this.#done?.reject(error);
      this.stop();
    } finally {
      this.muted = false;
    }
  }
}
