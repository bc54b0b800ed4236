/** The kraken's body as a prefab: a head, and six tentacles that are each a chain of jointed segments. */
import { type Bundle, children, Collider, definePrefab, Emitter, Sprite, Transform } from "@rockpool/sdk";
import { Joint } from "./components.ts";

const SEGMENTS = 8;
const LENGTH = 44;
const RADIUS = 15;

/** The scale of each segment relative to its parent. */
const TAPER = 0.9;

/** A segment with all those beyond it. Each swings a little later than its parent, so a wave runs to the tip. */
function segment(index: number, phase: number): Bundle {
  const tip = index === SEGMENTS - 1;
  return [
    index > 0 && Transform({ y: -LENGTH, scaleX: TAPER, scaleY: TAPER }),
    Joint({ rest: index * 0.035, reach: 0.14 + index * 0.06, phase: phase - index * 0.7 }),
    Collider.capsule(RADIUS, LENGTH, { x: 0, y: -LENGTH / 2 }),
    Sprite({ image: "tentacle.svg", frames: 2, frame: tip ? 1 : 0, order: index }),
    !tip && children(segment(index + 1, phase)),
  ];
}

/** A tentacle that grows from a place on the right of the head, or from its mirror image on the left. */
function tentacle(side: number, x: number, y: number, angle: number, phase: number): Bundle {
  return [Transform({ x: x * side, y, rotation: angle * side, scaleX: -side }), children(segment(0, phase + side))];
}

/** A `Hazard` on the head makes every collider in the tree deadly. */
export const Kraken = definePrefab({
  components: [
    Collider.capsule(64, 44),
    Sprite({ image: "head.svg", frames: 3, order: SEGMENTS }),
    Emitter({ shape: "bubble", y: -92, count: 2, size: 14, speed: 120, gravity: -200, seconds: 1.2 }),
    children(...[-1, 1].flatMap((side) => [
      tentacle(side, 50, 36, 0.8, 0),
      tentacle(side, 46, 58, 1.65, 2),
      tentacle(side, 22, 68, 2.6, 4),
    ])),
  ],
});
