/** The sequences of frames that the wire benchmark encodes. */
import { Random } from "../../engine/math/random.ts";
import type { Frame, SpriteView } from "../../engine/protocol/frame.ts";
import { ModHost } from "../../runtime/bridge/mod.ts";
import { DEFAULT_MAP, loadMap } from "../../runtime/maps/mod.ts";
import { bundledMods } from "../../runtime/mods/mod.ts";
import { frame, sprite } from "../engine/protocol/wire/samples.ts";

/** Frames to send, which are the same in every process. `sprites` is how many there are, if that never changes. */
export interface WireScene {
  sprites?: number;
  frames(ticks: number): AsyncIterable<Frame>;
}

type Path = (seconds: number) => Partial<SpriteView>;

function spriteScene(sprites: number, pathOf: (random: Random) => Path): WireScene {
  return {
    sprites,
    async *frames(ticks) {
      const random = new Random(1);
      const paths = Array.from({ length: sprites }, () => pathOf(random));
      for (let tick = 0; tick < ticks; tick++) {
        yield frame(tick, { sprites: paths.map((path, id) => sprite(id + 1, path(tick / 60))) });
      }
    },
  };
}

const anywhere = (random: Random) => ({ x: random.range(0, 1920), y: random.range(0, 1080) });

export const SCENES: Record<string, WireScene> = {
  still: spriteScene(2000, (random) => {
    const place = anywhere(random);
    return () => place;
  }),
  drifting: spriteScene(2000, (random) => {
    const [{ x, y }, vx, vy] = [anywhere(random), random.range(-300, 300), random.range(-300, 300)];
    return (seconds) => ({ x: x + vx * seconds, y: y + vy * seconds });
  }),
  swirling: spriteScene(2000, (random) => {
    const [{ x, y }, radius, rate] = [anywhere(random), random.range(20, 150), random.range(1, 5)];
    return (seconds) => {
      const rotation = rate * seconds;
      return { x: x + radius * Math.cos(rotation), y: y + radius * Math.sin(rotation), rotation };
    };
  }),
  leaping: spriteScene(2000, (random) => () => ({ ...anywhere(random), rotation: random.range(-Math.PI, Math.PI) })),
  match: {
    async *frames(ticks) {
      const mods = await ModHost.load(bundledMods());
      const players = Array.from({ length: 4 }, () => ({ bot: "normal" as const }));
      const match = mods.startMatch({ map: loadMap(DEFAULT_MAP).map, seed: 1, players, rules: { endless: true } });
      for (let tick = 0; tick < ticks * 12; tick++) {
        match.step();
        yield match.frame();
      }
    },
  },
};
