/** The page's entry point: creates the game state, connects input, renders the menus and starts the scene. */
import { render } from "preact";
import { Game } from "./game.ts";
import { listenForInput } from "./input/mod.ts";
import { InspectorDock } from "./inspector/mod.ts";
import { startMainScene } from "./main_scene.ts";
import { listenForFileDrops } from "./mods/mod.ts";
import { Page } from "./screens/mod.ts";

const game = new Game();
// Type `netplay` in the browser's console to see prediction's status, for example when a fish jitters.
Object.defineProperty(globalThis, "netplay", { get: () => game.session.netplay.status });
listenForInput(game);
listenForFileDrops((files) => game.handleDroppedFiles(files));
render(
  <>
    <Page game={game} />
    <InspectorDock game={game} />
  </>,
  document.getElementById("page")!,
);
await startMainScene(game, document.getElementById("stage")!);
