/** Computer players, which see the world and press buttons. */
export { installBots } from "./install.ts";
