/** Generates small random programs that read and write components in every way that a query allows. */
import { Random } from "../../../../engine/math/random.ts";
import { type Access, ACTORS, FIELDS, type Program, type Statement, VALUES } from "./interpreter.ts";

export function generateProgram(seed: number): Program {
  const random = new Random(seed);
  const actor = () => random.pick([...ACTORS.keys()])!;
  const access = (): Access => ({
    term: random.pick([0, 0, 1])!,
    // Half of all accesses go to one field, so that they meet each other.
    field: random.chance(0.5) ? "x" : random.pick(FIELDS)!,
    action: random.pick(["read", "set", "set", "add", "negate", "same", "revert"] as const)!,
    value: random.pick([...VALUES.keys()])!,
  });
  const block = (depth: number): Statement[] => Array.from({ length: random.pick([1, 2, 3])! }, () => statement(depth));

  function statement(depth: number): Statement {
    const caught = random.chance(0.8);
    const leaves = ["access", "access", "access", "access", "worldGet", "hash", "count", "throw"] as const;
    const branches = ["each", "each", "chunks", "chunks", "forOf", "get"] as const;
    const op = random.pick(depth === 0 ? branches : depth > 2 ? leaves : [...leaves, ...branches])!;
    switch (op) {
      case "access":
        return { op, caught, outwards: random.pick([0, 0, 1])!, ...access() };
      case "each":
      case "chunks":
      case "forOf": {
        const everyRow = random.chance(0.6) ? access() : null;
        return { op, caught, everyRow, actor: actor(), keepsRow: random.chance(0.2), body: block(depth + 1) };
      }
      case "get":
        return { op, caught, actor: actor(), body: block(depth + 1) };
      default:
        return { op, caught, actor: actor() };
    }
  }

  return Array.from({ length: 3 }, () => ({
    kind: random.pick(["system", "observer", "observer", "coroutine", "condition"] as const)!,
    writes: [random.chance(0.7), random.chance(0.5)],
    terms: random.pick([1, 2, 2, 3, 4])!,
    onlyChanged: random.chance(0.25),
    body: block(0),
  }));
}
