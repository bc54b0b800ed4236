/** Conformance cases for prefabs: inheritance, patches and named children. */
import { defineComponent, definePrefab, field } from "@rockpool/sdk";
import { type ConformanceCase, named } from "./harness.ts";

export const prefabs: ConformanceCase[] = [
  {
    name: "a prefab inherits, patches single fields, and its named children refer to each other",
    run({ world, equal, fails }) {
      const Size = defineComponent({ ...named("Size"), fields: { w: field.f64(1), h: field.f64(1) } });
      const Aim = defineComponent({ ...named("Aim"), fields: { at: field.entity() } });
      const Gun = definePrefab({
        components: ({ find }) => [Size({ w: 4, h: 2 }), Aim({ at: find("sight") })],
        children: { sight: { components: ({ root }) => Aim({ at: root }) } },
      });
      const Ship = definePrefab({
        components: Size({ w: 100, h: 50 }),
        children: {
          lookout: { components: ({ find }) => Aim({ at: find("stern/sight") }) },
          bow: Gun,
          stern: { extends: Gun, components: Size({ w: 8 }) },
        },
      });
      const Flagship = definePrefab({
        extends: Ship,
        components: Size({ h: 80 }),
        children: { stern: { components: Size({ h: 1 }) }, flag: {} },
      });
      const { root, find } = world.run(({ commands }) => commands.spawnPrefab(Flagship, Size({ w: 120 })));
      equal(world.related(root), ["lookout", "bow", "stern", "flag"].map(find));
      equal([root, find("bow"), find("stern")].map((it) => world.get(it, Size)), [{ w: 120, h: 80 }, { w: 4, h: 2 }, {
        w: 8,
        h: 1,
      }]);
      const aimOf = (path: string) => world.get(find(path), Aim)!.at;
      equal(
        ["lookout", "bow", "stern", "bow/sight"].map(aimOf),
        ["stern/sight", "bow/sight", "stern/sight", "bow"].map(find),
      );
      equal(world.get(world.spawnPrefab(Ship).root, Size), { w: 100, h: 50 });
      fails(() => find("bow/scope"), "missing", /"scope" is not among the children \(sight\)/);
    },
  },
];
