/** The game over HTTP and WebSocket. */
export { type GameServer, type ServerOptions, startPracticeServer, startServer } from "./server.ts";
