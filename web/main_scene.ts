/** Connects the main canvas to the page's state, so that it draws the current round, or a backdrop between rounds. */
import { effect, untracked } from "@preact/signals";
import { FrameAudio } from "./audio/mod.ts";
import type { Game } from "./game.ts";
import { Scene, type ScenePlayer } from "./scene/mod.ts";
import { assetUrl, mapImageUrl } from "./session/mod.ts";

/** Creates the scene in `element`, and sets `game.sceneStatus` to "ready" or to the error. */
export async function startMainScene(game: Game, element: HTMLElement): Promise<void> {
  const { session, scoreboard, sound } = game;
  // Name tags are painted once, so load their font first. If that fails, play on with the fallback font.
  await document.fonts.load('600 16px "Fredoka Variable"').catch(() => {});
  let scene: Scene;
  try {
    scene = await Scene.create(element, {
      assetUrl,
      audio: new FrameAudio(sound, assetUrl),
      onFrame: (frame) => scoreboard.show(frame),
      onRender: (view, tick) => game.inspector.onRender?.(view, tick),
      predict: (fish, now) => session.netplay.draw(fish, now),
    });
  } catch (error) {
    game.sceneStatus.value = error instanceof Error ? error : new Error(String(error));
    return;
  }

  const players = (): ScenePlayer[] =>
    session.room.value.seats.map((player) => ({ ...player, local: session.isMine(player) }));
  effect(() => {
    const round = game.round.value;
    untracked(() => {
      if (round) scene.setRound({ ...round, scenery: round.map.scenery, mapImageUrl, players: players() });
      // This comes second, because `setRound` flushes the previous round's remaining frames to the scoreboard.
      scoreboard.reset();
    });
    // The scene paints the map in the next animation frame, and has finished by the one after.
    if (round) {
      requestAnimationFrame(() => requestAnimationFrame(() => session.send({ type: "ready", round: round.number })));
    }
  });
  effect(() => {
    if (game.round.value) return scene.setPlayers(players());
    scene.showBackdrop(session.maps.value.find(({ id }) => id === session.room.value.map)?.scenery.theme);
  });
  effect(() => scene.setInsets({ top: game.insets.top.value, bottom: game.insets.bottom.value }));
  effect(() => scene.setSpeed(session.room.value.speed || 1));
  session.onFrame = (frame) => {
    // A hidden tab draws nothing, and should not come back to a backlog of sounds.
    if (game.round.value && !document.hidden) scene.push(frame);
  };
  game.sceneStatus.value = "ready";
}
