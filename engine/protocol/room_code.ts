/** The code of the room at `/`, which is always open. No other code has a vowel, so none is this or any other word. */
export const MAIN_ROOM = "MAIN";

/** Nothing that is easily taken for something else, when read from across a room. */
const ALPHABET = "BCDFGHJKMNPQRTVWXZ346789";
export const ROOM_CODE_LENGTH = 5;

/** A join code. `random` gives numbers from 0 up to 1. */
export function newRoomCode(random: () => number): string {
  return Array.from({ length: ROOM_CODE_LENGTH }, () => ALPHABET[Math.floor(random() * ALPHABET.length)]).join("");
}

/** The join code that someone has typed, in any case and with any spaces, or null if it is none. */
export function readRoomCode(typed: string): string | null {
  const code = typed.replace(/[\s-]/g, "").toUpperCase();
  const valid = code.length === ROOM_CODE_LENGTH && [...code].every((letter) => ALPHABET.includes(letter));
  return valid || code === MAIN_ROOM ? code : null;
}

/** The path of a room's page. Its socket and its files lie under it. */
export function roomPath(code: string): string {
  return code === MAIN_ROOM ? "/" : `/r/${code}/`;
}

/** The room that a path belongs to, whether or not there is one, and the path within it. */
export function splitRoomPath(path: string): { code: string; rest: string } {
  const [, code = MAIN_ROOM, rest = path] = /^\/r\/([^/]*)(\/.*)$/.exec(path) ?? [];
  return { code, rest };
}
