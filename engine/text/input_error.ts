/** The error class for bad input from a user, as opposed to a bug in Rockpool. */

/**
 * An error in something that a user supplied, such as a file or an argument. The message gives the cause and how to fix
 * it, so it is shown without a stack trace.
 */
export class InputError extends Error {
  /** Always `"InputError"`. */
  override readonly name: string = "InputError";
}
