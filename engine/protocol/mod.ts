/** The messages between a page and its server. The binary encoding of frames is in `wire/`. */
export { type Button, type ButtonMask, BUTTONS, maskOf } from "./buttons.ts";
export { type ClientMessage, LookSchema } from "./client_messages.ts";
export * from "./codec.ts";
export * from "./frame.ts";
export { type Input, InputQueue } from "./input_queue.ts";
export * from "./room.ts";
export * from "./room_code.ts";
export { CLOSE_CODES, type CloseReason, closeReasonOf, type ServerMessage, type Welcome } from "./server_messages.ts";
