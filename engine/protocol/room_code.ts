/** Generates and parses the codes that people type to join a room, and maps them to URL paths. */

/** The code of the room at `/`, which is always open. Other codes have no vowels, so they never spell a word. */
export const MAIN_ROOM = "MAIN";

/** Leaves out the characters that are easily confused when read from a distance. */
const ALPHABET = "BCDFGHJKMNPQRTVWXZ346789";
export const ROOM_CODE_LENGTH = 5;

/** Generates a join code. `random` returns numbers from 0 up to, but not including, 1. */
export function newRoomCode(random: () => number): string {
  return Array.from({ length: ROOM_CODE_LENGTH }, () => ALPHABET[Math.floor(random() * ALPHABET.length)]).join("");
}

/** Normalises a typed code, ignoring letter case, spaces and hyphens. Returns null if it is not a valid code. */
export function readRoomCode(typed: string): string | null {
  const code = typed.replace(/[\s-]/g, "").toUpperCase();
  const valid = code.length === ROOM_CODE_LENGTH && [...code].every((letter) => ALPHABET.includes(letter));
  return valid || code === MAIN_ROOM ? code : null;
}

/** The path of a room's page. Its socket and its files lie under it. */
export function roomPath(code: string): string {
  return code === MAIN_ROOM ? "/" : `/r/${code}/`;
}

/** Splits a URL path into a room's code and the path within that room. The room need not exist. */
export function splitRoomPath(path: string): { code: string; rest: string } {
  const [, code = MAIN_ROOM, rest = path] = /^\/r\/([^/]*)(\/.*)$/.exec(path) ?? [];
  return { code, rest };
}
