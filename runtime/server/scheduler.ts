/**
 * The timers behind the server's time limits: heartbeats, reconnection and empty rooms. Tests supply a scheduler whose
 * time they control.
 */

/** Each method returns a function that cancels its timer. */
export interface TimerScheduler {
  after(milliseconds: number, callback: () => void): () => void;
  every(milliseconds: number, callback: () => void): () => void;
}

export const REAL_TIME_SCHEDULER: TimerScheduler = {
  after(milliseconds, callback): () => void {
    const timer = setTimeout(callback, milliseconds);
    return () => clearTimeout(timer);
  },
  every(milliseconds, callback): () => void {
    const timer = setInterval(callback, milliseconds);
    return () => clearInterval(timer);
  },
};
