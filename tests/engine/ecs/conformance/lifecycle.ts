/** Conformance cases for the order of hooks and observers when components are inserted and removed. */
import { defineComponent, query, read, write } from "@rockpool/sdk";
import { type ConformanceCase, counter, named, traced } from "./harness.ts";

export const lifecycle: ConformanceCase[] = [
  {
    name: "rules 1-4: insert, overwrite, remove and despawn fire in order, with the value readable",
    run(harness) {
      const { world, logged } = harness;
      const A = traced(harness, "A");
      const entity = world.entity(world.spawn());
      entity.insert(A({ n: 1 }));
      logged("A add hook 1", "A add observer 1", "A insert hook 1", "A insert observer 1");
      entity.insert(A({ n: 2 }));
      logged("A replace observer 1", "A replace hook 1", "A insert hook 2", "A insert observer 2");
      entity.remove(A);
      logged("A replace observer 2", "A replace hook 2", "A remove observer 2", "A remove hook 2");
      entity.insert(A({ n: 3 })).despawn();
      logged(
        ...["A add hook 3", "A add observer 3", "A insert hook 3", "A insert observer 3"],
        ...["A despawn observer 3", "A despawn hook 3"],
        ...["A replace observer 3", "A replace hook 3", "A remove observer 3", "A remove hook 3"],
      );
    },
  },
  {
    name: "rule 5: a phase ends for all components before the next, and an add hook sees the whole bundle",
    run(harness) {
      const { world, log, logged } = harness;
      const [A, B] = [traced(harness, "A"), traced(harness, "B")];
      const both = (...steps: string[]) => steps.flatMap((step) => [`A ${step} 1`, `B ${step} 2`]);
      const entity = world.spawn(A({ n: 1 }), B({ n: 2 }));
      logged(...both("add hook", "add observer", "insert hook", "insert observer"));
      world.entity(entity).remove(A, B);
      logged(...both("replace observer", "replace hook", "remove observer", "remove hook"));
      const Late = counter("Late");
      const Early = defineComponent({
        ...named("Early"),
        hooks: {
          queries: { late: query(read(Late)) },
          onAdd: ({ late, entity }) => log("sees", late.get(entity)[0].n),
        },
      });
      world.spawn(Early(), Late({ n: 9 }));
      logged("sees 9");
    },
  },
  {
    name: "rule 6: insert-if-new on a present component, and writes in place, fire nothing",
    run(harness) {
      const { world, logged, equal, fails } = harness;
      const A = traced(harness, "A");
      const entity = world.spawn(A({ n: 1 }));
      logged("A add hook 1", "A add observer 1", "A insert hook 1", "A insert observer 1");
      world.entity(entity).insertIfNew(A({ n: 5 }));
      world.run({ queries: { all: query(write(A)) }, run: ({ all }) => all.each((a) => a.n++) });
      logged();
      equal(world.get(entity, A), { n: 2 });
      const hooks = { onAdd() {}, onAdded() {} };
      fails(() => defineComponent({ ...named("B"), hooks }), "invalid", /no option "onAdded". Use onAdd, onInsert/);
    },
  },
];
