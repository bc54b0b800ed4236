import { render } from "preact";
import { Game } from "./game.ts";
import { listenForInput } from "./input/mod.ts";
import { InspectorDock } from "./inspector/mod.ts";
import { listenForFileDrops } from "./mods/mod.ts";
import { Page } from "./screens/mod.ts";
import { startMainScene } from "./main_scene.ts";

const game = new Game();
// For the browser's console, where someone with a jumpy fish can see how prediction is faring.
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
