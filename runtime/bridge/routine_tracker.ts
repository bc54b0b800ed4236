/** Which of its routines a guest can forget. The host tells it at the next call. */
export class RoutineTracker {
  /** Those that the guest has described and the world has not started. Their commands may have failed. */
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

  /** Gives up on those that have not started, because their tick is over. */
  releaseUnstarted(): void {
    if (this.#unstarted.size === 0) return;
    for (const number of this.#unstarted) this.#released.push(number);
    this.#unstarted.clear();
  }

  /** Those that the guest has not been told of, if there are any. */
  takeReleased(): number[] | undefined {
    return this.#released.length > 0 ? this.#released.splice(0) : undefined;
  }

  /** Returns the function that puts it back as it is now. */
  capture(): () => void {
    const [unstarted, released] = [[...this.#unstarted], [...this.#released]];
    return () => [this.#unstarted, this.#released] = [new Set(unstarted), [...released]];
  }
}
