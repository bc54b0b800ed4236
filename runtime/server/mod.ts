/** The game server: serves the page over HTTP, and runs rooms for clients that connect by WebSocket. */
export { type GameServer, type ServerOptions, startPracticeServer, startServer } from "./server.ts";
export { printIfPossible } from "./server_log.ts";
