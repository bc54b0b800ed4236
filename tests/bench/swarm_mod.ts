/** A mod that steers its own hazards round the top of the map. */
export function swarmModSource(index: number, count: number) {
  return `import * as sdk from "@rockpool/sdk";
    const { Collider, defineComponent, defineMod, field, Hazard, query, read, Sprite, Transform, Velocity, write } = sdk;
    const Orbit = defineComponent({ id: "01KCY0BENCH${
    String(index).padStart(15, "0")
  }", name: "Orbit", fields: { x: field.f64(), y: field.f64() } });
    export default defineMod((mod) => {
      mod.startCoroutine(function* ({ commands, random, map }) {
        const shared = [Velocity({ x: 40 }), Collider.circle(4), Hazard(), Sprite({ image: "icon.svg" })];
        for (let i = 0; i < ${count}; i++) {
          const at = { x: random.range(0, map.width), y: random.range(0, 96) };
          commands.spawn(Transform(at), Orbit(at), ...shared);
          if (i % 100 === 99) yield;
        }
      });
      mod.addSystem({ name: "steer", queries: { all: query(write(Velocity), read(Transform), read(Orbit)) }, run({ all }) {
        all.chunks((count, { x: vx, y: vy }, { x, y }, { x: ox, y: oy }) => {
          for (let i = 0; i < count; i++) { vx[i] += (ox[i] - x[i]) * 0.1; vy[i] += (oy[i] - y[i]) * 0.1; }
        });
      } });
    });`;
}
