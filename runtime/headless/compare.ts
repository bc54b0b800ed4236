/** Compares a scenario's outcome with its `expect`, and formats the differences. */
import { isDeepStrictEqual } from "node:util";
import { plainText, quote } from "../../engine/text/mod.ts";
import type { LogEntry } from "../bridge/mod.ts";
import type { CheckedExpectation, ExpectedKill, ExpectedLog, ExpectedPlayer, NumberRange } from "./expectation.ts";
import type { ScenarioOutcome, ScenarioReport } from "./report.ts";

const MAX_LINES = 12;
/** A position is a float, which nobody should have to write out in full. */
const PIXEL_TOLERANCE = 0.5;

/** One way in which a match differed from what was expected, with each side as lines of text. */
export interface Mismatch {
  /** The key of `expect`. */
  readonly subject: string;
  readonly expected: readonly string[];
  readonly actual: readonly string[];
}

type Kill = ScenarioReport["kills"][number];

/** Lists every mismatch. Mods' failures and warnings come first, since they are the likely cause of the rest. */
export function compare(expect: CheckedExpectation, outcome: ScenarioOutcome): Mismatch[] {
  const { report } = outcome;
  const logs = (expect.logs ?? []).map((log) => typeof log === "string" ? { text: log } : log);
  return [
    ...compareMods(expect.mods ?? {}, report),
    ...compareFaults(logs, report),
    ...compareWarnings(expect.warnings ?? [], report),
    ...expect.kills ? compareKills(expect.kills, report) : [],
    ...expect.survivors ? compareSurvivors(expect.survivors, report) : [],
    ...(expect.players ?? []).flatMap((player) => comparePlayer(player, report)),
    ...expect.winner === undefined
      ? []
      : compareText("winner", describeWinner(expect.winner), describeWinner(outcome.winner)),
    ...logs.flatMap((log) => compareLog(log, report)),
    ...compareStorage(expect.storage ?? {}, outcome),
  ];
}

/** The warnings about likely mistakes, as lines for a terminal, without those that the mismatches already show. */
export function formatAdvice({ logs }: ScenarioReport, mismatches: readonly Mismatch[]): string[] {
  const shown = mismatches.flatMap(({ actual }) => actual.slice(0, MAX_LINES));
  return logs.filter(({ isAdvice }) => isAdvice).map(formatLog).filter((line) => !shown.includes(line)).map(plainText);
}

/** Expected against actual, as text for a terminal. */
export function formatMismatches(mismatches: readonly Mismatch[]): string {
  const side = (title: string, lines: readonly string[]): string => {
    const more = lines.length > MAX_LINES ? [`… and ${lines.length - MAX_LINES} more`] : [];
    // An entry's later lines are indented further, so that a mod's text cannot look like a separate entry.
    const shown = [...lines.slice(0, MAX_LINES), ...more].map((line) => line.replaceAll("\n", "\n  "));
    return `  ${title.padEnd(10)}${(shown.join("\n") || "none").replaceAll("\n", `\n${" ".repeat(12)}`)}`;
  };
  return plainText(
    mismatches.flatMap((it) => [it.subject, side("expected", it.expected), side("actual", it.actual)]).join("\n"),
  );
}

function compareText(subject: string, expected: string, actual: string): Mismatch[] {
  return expected === actual ? [] : [{ subject, expected: [expected], actual: [actual] }];
}

function compareMods(expected: Readonly<Record<string, string>>, { mods }: ScenarioReport): Mismatch[] {
  const wanted = new Map([...mods.map(({ id }) => [id, "running"] as const), ...Object.entries(expected)]);
  return [...wanted].flatMap(([id, state]) => {
    const mod = mods.find((mod) => mod.id === id);
    if (mod?.state === state) return [];
    const actual = mod?.reason ?? `${quote(id)} is ${mod?.state ?? "not in the scenario"}`;
    return [{ subject: "mods", expected: [`${quote(id)} is ${state}`], actual: [actual] }];
  });
}

/** A mod keeps running after a throw or a missing image, which show only in its log. */
function compareFaults(expected: readonly ExpectedLog[], { logs, mods }: ScenarioReport): Mismatch[] {
  const faults = logs.filter((line) =>
    (line.level === "warn" || line.level === "error") && !line.isAdvice &&
    mods.some(({ id, state }) => id === line.mod && state === "running") &&
    !expected.some((log) => matchesLog(log, line))
  );
  return faults.length === 0
    ? []
    : [{ subject: "logs", expected: ["no errors or warnings"], actual: faults.map(formatLog) }];
}

function compareWarnings(expected: readonly string[], { warnings }: ScenarioReport): Mismatch[] {
  const same = expected.every((part) => warnings.some((warning) => warning.includes(part))) &&
    warnings.every((warning) => expected.some((part) => warning.includes(part)));
  return same ? [] : [{ subject: "warnings", expected: expected.map(quote), actual: warnings }];
}

function compareKills(expected: readonly ExpectedKill[], { kills }: ScenarioReport): Mismatch[] {
  if (expected.length === kills.length && canMatchOneToOne(expected, kills)) return [];
  return [{ subject: "kills", expected: expected.map(formatKill), actual: kills.map(formatKill) }];
}

/**
 * Whether each expected kill can be paired with a different actual kill. This is bipartite matching: an earlier pairing
 * is moved to another kill if a later expectation needs its kill.
 */
function canMatchOneToOne(expected: readonly ExpectedKill[], kills: readonly Kill[]): boolean {
  const takenBy = new Map<Kill, ExpectedKill>();
  const assign = (wanted: ExpectedKill, tried: Set<Kill>): boolean =>
    kills.some((kill) => {
      if (tried.has(kill) || !matchesKill(wanted, kill)) return false;
      tried.add(kill);
      const previous = takenBy.get(kill);
      if (previous && !assign(previous, tried)) return false;
      takenBy.set(kill, wanted);
      return true;
    });
  return expected.every((wanted) => assign(wanted, new Set()));
}

function compareSurvivors(expected: readonly number[], { players }: ScenarioReport): Mismatch[] {
  const show = (isAlive: (seat: number) => boolean): string =>
    [...players.keys()].filter(isAlive).map((seat) => `player ${seat}`).join(", ") || "nobody";
  return compareText("survivors", show((seat) => expected.includes(seat)), show((seat) => players[seat].alive));
}

function comparePlayer(expected: ExpectedPlayer, { players }: ScenarioReport): Mismatch[] {
  const { x, y, holding } = players[expected.player];
  const placed = within(expected.x, x, PIXEL_TOLERANCE) && within(expected.y, y, PIXEL_TOLERANCE);
  if (placed && matchesOptional(expected.holding, holding)) return [];
  const actual = { player: expected.player, x: Number(x.toFixed(1)), y: Number(y.toFixed(1)), holding };
  return [{ subject: "players", expected: [formatPlayer(expected)], actual: [formatPlayer(actual)] }];
}

function compareLog(expected: ExpectedLog, { logs }: ScenarioReport): Mismatch[] {
  const { text, mod, level, tick, count = { min: 1 } } = expected;
  const found = logs.filter((line) => matchesLog(expected, line));
  if (within(count, found.length)) return [];
  const wanted = joinWords(
    `${formatRange(count)} ${formatRange(count).endsWith(" 1") || count === 1 ? "line" : "lines"}`,
    text !== undefined && `with ${quote(text)}`,
    mod !== undefined && `from ${mod}`,
    level !== undefined && `of level ${level}`,
    tick !== undefined && `(tick: ${formatRange(tick)})`,
  );
  const heading = found.length > 0 ? `${found.length}:` : logs.length > 0 ? "none among:" : "nothing was logged";
  return [{
    subject: "logs",
    expected: [wanted],
    actual: [heading, ...(found.length > 0 ? found : logs).map(formatLog)],
  }];
}

function compareStorage(
  expected: NonNullable<CheckedExpectation["storage"]>,
  { storage }: ScenarioOutcome,
): Mismatch[] {
  return Object.entries(expected).flatMap(([mod, values]) =>
    Object.entries(values).flatMap(([key, value]) => {
      const actual = new Map(Object.entries(storage[mod] ?? {})).get(key);
      const show = (it: unknown): string[] => [`${quote(key)} of ${mod} is ${JSON.stringify(it) ?? "not stored"}`];
      // The round trip through JSON makes the comparison ignore an object's prototype.
      if (isDeepStrictEqual(JSON.parse(JSON.stringify(value ?? null)), actual)) return [];
      return [{ subject: "storage", expected: show(value), actual: show(actual) }];
    })
  );
}

function matchesKill({ player, by, weapon, tick }: ExpectedKill, kill: Kill): boolean {
  return matchesOptional(player, kill.player) && matchesOptional(by, kill.by) && matchesOptional(weapon, kill.weapon) &&
    within(tick, kill.tick);
}

function matchesLog({ text = "", mod, level, tick }: ExpectedLog, line: LogEntry): boolean {
  return line.text.includes(text) && matchesOptional(mod, line.mod) && matchesOptional(level, line.level) &&
    within(tick, line.tick);
}

function matchesOptional<T>(expected: T | undefined, actual: T): boolean {
  return expected === undefined || expected === actual;
}

function within(range: NumberRange | undefined, value: number, tolerance: number = 0): boolean {
  if (typeof range === "number") return Math.abs(range - value) <= tolerance;
  return (range?.min ?? -Infinity) <= value && value <= (range?.max ?? Infinity);
}

function formatRange(range: NumberRange): string {
  if (typeof range === "number") return String(range);
  const { min, max } = range;
  if (min === undefined) return max === undefined ? "any" : `at most ${max}`;
  return max === undefined ? `at least ${min}` : `${min} to ${max}`;
}

function formatKill({ player, by, weapon, tick }: ExpectedKill): string {
  return joinWords(
    player === undefined ? "a player dies" : `player ${player} dies`,
    weapon !== undefined && `of ${weapon}`,
    by !== undefined && (by === null ? "by nobody" : `by player ${by}`),
    tick !== undefined && `(tick: ${formatRange(tick)})`,
  );
}

function formatPlayer({ player, x, y, holding }: ExpectedPlayer): string {
  return joinWords(
    `player ${player}`,
    x !== undefined && `(x: ${formatRange(x)})`,
    y !== undefined && `(y: ${formatRange(y)})`,
    holding !== undefined && `holding ${holding ?? "nothing"}`,
  );
}

function formatLog({ tick, mod, level, text }: LogEntry): string {
  return `tick ${tick}, ${mod}${level === "info" ? "" : ` (${level})`}: ${text}`;
}

function describeWinner(winner: number | null | undefined): string {
  return winner === undefined ? "the round goes on" : winner === null ? "a draw" : `player ${winner}`;
}

function joinWords(...parts: (string | false)[]): string {
  return parts.filter(Boolean).join(" ");
}
