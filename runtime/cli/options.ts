/** Command-line options and parsers that several commands share. */
import { InvalidArgumentError, Option } from "commander";

const DEFAULT_PORT = 8000;

/** `--port`, for a command that serves the game. */
export function portOption(): Option {
  return new Option("--port <number>", "the port to listen on, or 0 for any that is free").argParser(parsePort).default(
    DEFAULT_PORT,
  );
}

function parsePort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= 65535) return Number(text);
  throw new InvalidArgumentError("Give a whole number from 0 to 65535.");
}

/** Gathers the values of an option that may be repeated. */
export function collect(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}
