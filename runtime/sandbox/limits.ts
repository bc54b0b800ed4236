/** The limits on one sandbox's memory, fuel, stack and string length. */

/** The size of a guest's linear memory. QuickJS keeps about 5 MiB of it for itself. */
export const MAX_MEMORY_BYTES = 64 * 1024 * 1024;

/** The longest string that crosses in either direction, in UTF-16 code units. */
export const MAX_TEXT_LENGTH = 4 * 1024 * 1024;

/** The most fuel that a sandbox holds. It is counted in a 32-bit integer. */
export const MAX_FUEL = 2 ** 31 - 1;

/** How much of its own stack QuickJS uses before it throws a "stack overflow" that has a file and line. */
export const GUEST_STACK_BYTES = 128 * 1024;

/**
 * How much of the host's stack (about 1 MiB) one guest may use, by estimate. Some of QuickJS's recursion, such as its
 * parsers', barely touches its own stack, and the point at which the host's overflows differs from run to run.
 */
export const NATIVE_STACK_BYTES = 640 * 1024;
