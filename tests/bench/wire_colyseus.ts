/** The wire benchmark's peer: our frames, sent through `@colyseus/schema`. */
import { Decoder, Encoder, schema, t } from "@colyseus/schema";
import { type FishView, type Frame, POSES, type RoundView, type SpriteView } from "../../engine/protocol/frame.ts";
import type { Codec } from "./wire_bench.ts";

// The smallest types that are as fine as ours. They cover 6,553 pixels, where ours have no such bound.
const pixels = () => t.quantized({ min: -2000, max: 4553.5 });
const LAYERS = ["back", "middle", "front"] as const;
const ROLES = ["plain", "pickup", "held"] as const;
const PHASES = ["countdown", "playing", "over"] as const;

const Sprite = schema({
  x: pixels(),
  y: pixels(),
  rotation: t.quantized({ min: 0, max: 2 * Math.PI, mode: "wrap" }),
  image: t.string(),
  scaleX: t.float32(),
  scaleY: t.float32(),
  width: pixels(),
  height: pixels(),
  frames: t.uint8(),
  frame: t.uint8(),
  tint: t.uint32(),
  alpha: t.quantized({ min: 0, max: 1, bits: 8 }),
  layer: t.uint8(),
  role: t.uint8(),
  seat: t.int8(),
}, "Sprite");

const Fish = schema({
  x: pixels(),
  y: pixels(),
  facing: t.int8(),
  pose: t.uint8(),
  shielded: t.boolean(),
  lives: t.uint8(),
  kills: t.uint8(),
  item: t.string(),
  ammo: t.int8(),
}, "Fish");

const State = schema({
  tick: t.uint16(),
  phase: t.uint8(),
  countdown: t.quantized({ min: 0, max: 60 }),
  winner: t.int8(),
  fish: t.array(Fish),
  sprites: t.map(Sprite),
}, "State");

const orNull = (value: number) => value < 0 ? null : value;

/** `@colyseus/schema` as its README has it. It does not carry the order in which sprites are drawn, as we must. */
export function colyseus(): Codec {
  Encoder.BUFFER_SIZE = 512 * 1024;
  const [state, mirror] = [new State(), new State()];
  const [encoder, decoder] = [new Encoder(state), new Decoder(mirror)];
  let first = true;
  return {
    encode({ tick, round, fish, sprites }: Frame) {
      state.tick = tick;
      state.phase = PHASES.indexOf(round.phase);
      state.countdown = round.countdown;
      state.winner = round.winner ?? -1;
      for (const view of fish) {
        if (view.seat === state.fish.length) state.fish.push(new Fish());
        copyFish(view, state.fish[view.seat]);
      }
      for (const view of sprites) {
        let kept = state.sprites.get(`${view.id}`);
        if (!kept) state.sprites.set(`${view.id}`, kept = new Sprite());
        copySprite(view, kept);
      }
      if (state.sprites.size > sprites.length) {
        const alive = new Set(sprites.map(({ id }) => `${id}`));
        for (const id of [...state.sprites.keys()]) if (!alive.has(id)) state.sprites.delete(id);
      }
      const bytes = Uint8Array.from(first ? encoder.encodeAll() : encoder.encode());
      encoder.discardChanges();
      first = false;
      return bytes;
    },
    decode: (bytes) => void decoder.decode(bytes),
    view() {
      const round: RoundView = {
        phase: PHASES[mirror.phase],
        countdown: mirror.countdown,
        winner: orNull(mirror.winner),
      };
      const fish = [...mirror.fish].map(
        ({ x, y, facing, pose, shielded, lives, kills, item, ammo }, seat): FishView => {
          const holding = item ? { item, ammo: orNull(ammo) } : null;
          return { seat, x, y, facing: facing < 0 ? -1 : 1, pose: POSES[pose], shielded, lives, kills, holding };
        },
      );
      const sprites = [...mirror.sprites].map(([id, kept]): SpriteView => {
        return {
          ...kept.toJSON(),
          id: Number(id),
          layer: LAYERS[kept.layer],
          role: ROLES[kept.role],
          seat: orNull(kept.seat),
        };
      });
      return { tick: mirror.tick, round, fish, sprites, effects: [] };
    },
  };
}

function copyFish(view: FishView, kept: InstanceType<typeof Fish>) {
  kept.x = view.x;
  kept.y = view.y;
  kept.facing = view.facing;
  kept.pose = POSES.indexOf(view.pose);
  kept.shielded = view.shielded;
  kept.lives = view.lives;
  kept.kills = view.kills;
  kept.item = view.holding?.item ?? "";
  kept.ammo = view.holding?.ammo ?? -1;
}

function copySprite(view: SpriteView, kept: InstanceType<typeof Sprite>) {
  kept.x = view.x;
  kept.y = view.y;
  kept.rotation = view.rotation;
  kept.image = view.image;
  kept.scaleX = view.scaleX;
  kept.scaleY = view.scaleY;
  kept.width = view.width;
  kept.height = view.height;
  kept.frames = view.frames;
  kept.frame = view.frame;
  kept.tint = view.tint;
  kept.alpha = view.alpha;
  kept.layer = LAYERS.indexOf(view.layer);
  kept.role = ROLES.indexOf(view.role);
  kept.seat = view.seat ?? -1;
}
