/** The buttons that control a fish, and the bit mask that holds their state. */

/**
 * The buttons of a fish. A button's place in this list is its bit in a {@link ButtonMask}.
 * @internal
 */
export const BUTTONS = ["left", "right", "down", "jump", "fire", "grab", "slide"] as const;

/** The name of one button. */
export type Button = (typeof BUTTONS)[number];

/** The buttons held during one tick, one bit each. */
export type ButtonMask = number;

/** The mask in which exactly these buttons are held. */
export function maskOf(...buttons: readonly Button[]): ButtonMask {
  return buttons.reduce((mask, button) => mask | (1 << BUTTONS.indexOf(button)), 0);
}
