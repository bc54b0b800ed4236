// The ECS as a library, with no game: a shoal drifts on the tide, and is rewound.
import { defineComponent, field, query, read, World, write } from "@rockpool/rockpool";

const Position = defineComponent({ id: "01KCY0EXAMP1E0000000000001", name: "Position", fields: { x: field.f64() } });
const Drift = defineComponent({
  id: "01KCY0EXAMP1E0000000000002",
  name: "Drift",
  fields: { speed: field.f64() },
  requires: [Position],
});

const world = new World({ seed: 7 });
world.spawnBatch(1000, () => Drift({ speed: world.random.range(10, 100) }));

world.addSystem({
  name: "drift",
  queries: { shoal: query(write(Position), read(Drift)) },
  run({ shoal, time }): void {
    shoal.chunks((count, position, drift) => {
      for (let i = 0; i < count; i++) position.x[i] += drift.speed[i] * time.delta;
    });
  },
});

world.addSystem({
  name: "leave",
  after: "drift",
  queries: { shoal: query(read(Position)) },
  run({ shoal, commands }): void {
    shoal.each(({ x }, fish) => {
      if (x > 100) commands.entity(fish).despawn();
    });
  },
});

const start = world.snapshot();
for (const attempt of ["first", "again"]) {
  world.restore(start);
  while (world.time.elapsed < 2) world.step();
  console.log(`${attempt}: ${world.query(read(Drift)).length} fish are left, hash ${world.hash()}`);
}
