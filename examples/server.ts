// The game inside a program of your own, with one mod beside the bundled ones.
import { startServer } from "@rockpool/rockpool";

const server = await startServer({ map: "shipwreck", mods: ["./anchor-drop"], from: import.meta.dirname });
Deno.addSignalListener("SIGINT", () => server.close());
console.log(`Play at ${server.url}`);
