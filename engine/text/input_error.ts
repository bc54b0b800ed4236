/** A fault in what someone supplied. The message names the cause and the cure, so it is shown without a stack trace. */
export class InputError extends Error {
  /** Always `"InputError"`. */
  override readonly name: string = "InputError";
}
