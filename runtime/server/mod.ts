/** The game over HTTP and WebSocket. */
export { type GameServer, type ServerOptions, startServer } from "./server.ts";
