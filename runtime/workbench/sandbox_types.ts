/** Describes the sandbox to TypeScript: its compiler options, and the globals that it adds or lacks. */

/** The compiler options that describe the sandbox, as `tsconfig.json` spells them. `check` and editors share them. */
export const COMPILER_OPTIONS = {
  target: "es2023",
  lib: ["es2025"],
  module: "preserve",
  moduleResolution: "bundler",
  strict: true,
  // esbuild compiles each file alone.
  isolatedModules: true,
  allowImportingTsExtensions: true,
  resolveJsonModule: true,
  allowJs: true,
  skipLibCheck: true,
  noEmit: true,
} as const;

/** What the sandbox adds to JavaScript's own globals. */
export const GLOBALS = `/** Writes to the mod's log. */
declare const console: Record<"log" | "debug" | "info" | "warn" | "error", (...values: unknown[]) => void>;
`;

/** What TypeScript's standard library declares, but the sandbox lacks. */
export const ABSENT_GLOBALS: ReadonlySet<string> = new Set(["Intl", "Atomics"]);
