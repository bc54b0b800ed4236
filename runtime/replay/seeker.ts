/** Runs a seek or a retry in short time slices, so that other rooms keep playing in the meantime. */
import type { LoadedMap } from "../maps/mod.ts";
import type { RoundRecorder } from "./round_recorder.ts";

/** How long a rerun blocks the thread before it yields. */
const SLICE_MS = 4;

export class Seeker {
  /** True only during a slice of a seek, whose logs are repeats. A retry runs new code, so it is not muted. */
  muted = false;
  readonly #recorder: RoundRecorder;
  #done: PromiseWithResolvers<void> | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(recorder: RoundRecorder) {
    this.#recorder = recorder;
  }

  /**
   * Reruns the round to `tick`. With `map`, it is a retry on that map. A later call replaces the goal, and the promises
   * of both resolve when that goal is reached.
   */
  goTo(tick: number, map?: LoadedMap): Promise<void> {
    this.#recorder.beginRerun(tick, map);
    const { promise } = this.#done ??= Promise.withResolvers();
    clearTimeout(this.#timer);
    this.#runSlice({ muted: map === undefined });
    return promise;
  }

  /** Ends any rerun at the tick that it has reached. */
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
