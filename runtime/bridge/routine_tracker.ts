/** Tracks which of a guest's routines the world no longer needs, so that the guest can free them. */

/** The session sends the released routine numbers to the guest just before its next call. */
export class RoutineTracker {
  /** Routines that the guest has sent but the world has not started. The commands that carried them may have failed. */
  #unstarted = new Set<number>();
  #released: number[] = [];

  markDescribed(number: number): void {
    this.#unstarted.add(number);
  }

  markStarted(number: number): void {
    this.#unstarted.delete(number);
  }

  release(number: number): void {
    this.#released.push(number);
  }

  /** Releases the routines that never started. Call it once their tick is over. */
  releaseUnstarted(): void {
    if (this.#unstarted.size === 0) return;
    for (const number of this.#unstarted) this.#released.push(number);
    this.#unstarted.clear();
  }

  /** Returns and clears the routines released since the last call, or undefined if there are none. */
  takeReleased(): number[] | undefined {
    return this.#released.length > 0 ? this.#released.splice(0) : undefined;
  }

  /** Returns a function that restores the current state. */
  capture(): () => void {
    const [unstarted, released] = [[...this.#unstarted], [...this.#released]];
    return () => [this.#unstarted, this.#released] = [new Set(unstarted), [...released]];
  }
}
