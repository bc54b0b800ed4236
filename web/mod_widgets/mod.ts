/** Draws the widgets that mods declare. They arrive as data, and nothing in them is ever read as markup or style. */
export { ModWidgets } from "./mod_widgets.tsx";
