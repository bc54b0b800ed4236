/** The list of templates that `mod new` offers. */

/** The kinds of mod that `mod new` makes. Each is a working mod in `templates/`. */
export const TEMPLATES = {
  environmental: "an environmental weapon",
  held: "a held weapon",
  mode: "a game mode",
} as const;

/** The name of a template. */
export type Template = keyof typeof TEMPLATES;
