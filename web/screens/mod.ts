/** The page's screens. `Page` shows whichever is current. */
export { Page } from "./page.tsx";
