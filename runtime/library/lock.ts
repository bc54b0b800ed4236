/**
 * File locks between processes that share a data folder. They are the operating system's own locks, which are released
 * when the file closes or the process ends, so a killed process never leaves a stale one.
 */
import { setTimeout as sleep } from "node:timers/promises";
import { InputError } from "../../engine/text/mod.ts";
import { isMissing } from "../files/mod.ts";

const RETRY_MS = 4;
const SHORT_WAIT_MS = 3_000;
const LONG_WAIT_MS = 120_000;

/**
 * Holds the lock at `path` until the result is disposed of. Waiting blocks the thread, so use it only for brief locks.
 */
export function lockSync(path: string): Disposable {
  const pause = new Int32Array(new SharedArrayBuffer(4));
  for (let waited = 0; waited < SHORT_WAIT_MS; waited += RETRY_MS) {
    const lock = tryLock(path);
    if (lock) return lock;
    Atomics.wait(pause, 0, 0, RETRY_MS);
  }
  throw busyError(path);
}

/** Like `lockSync`, but waits longer and without blocking. It is for the lock that is held throughout an install. */
export async function lockAsync(path: string): Promise<Disposable> {
  for (let waited = 0; waited < LONG_WAIT_MS; waited += RETRY_MS * 10) {
    const lock = tryLock(path);
    if (lock) return lock;
    await sleep(RETRY_MS * 10);
  }
  throw busyError(path);
}

export function tryLock(path: string): Disposable | undefined {
  return keepIfLocked(Deno.openSync(path, { write: true, create: true }), true);
}

/** Marks a file as in use until the result is disposed of, with a shared lock that many processes can hold at once. */
export function lease(path: string): Disposable | undefined {
  return openAndLock(path, false);
}

/** Whether some process holds a lease on the file. */
export function isLeased(path: string): boolean {
  using lock = openAndLock(path, true);
  return !lock && !isMissing(path);
}

function openAndLock(path: string, exclusive: boolean): Disposable | undefined {
  try {
    return keepIfLocked(Deno.openSync(path), exclusive);
  } catch {
    return undefined;
  }
}

function keepIfLocked(file: Deno.FsFile, exclusive: boolean): Disposable | undefined {
  let locked = false;
  try {
    locked = file.tryLockSync(exclusive);
    return locked ? file : undefined;
  } finally {
    if (!locked) file.close();
  }
}

function busyError(path: string): InputError {
  return new InputError(`Another Rockpool is holding ${path}. Let it finish, or close it, and try again.`);
}
