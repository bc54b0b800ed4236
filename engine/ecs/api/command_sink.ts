import type { Entity } from "../entity.ts";
import { type FlatBundle, linkTo, type Related } from "./bundle.ts";
import type { Command } from "./command_data.ts";
import type { Backend } from "./ports.ts";
import type { ContextFactory } from "./routine.ts";

/** Where commands go: into a routine's queue, or straight to the world. */
export interface CommandSink {
  readonly backend: Backend;
  readonly factory: ContextFactory;
  readonly isDirect: boolean;
  /** Only a direct channel to a real world has them. */
  readonly fastPaths: Backend["fastPaths"];
  submit(command: Command): unknown;
}

/** Spawns the entities that came with a bundle, depth first. It uses no recursion, so a tree may be of any depth. */
export function spawnRelated(sink: CommandSink, root: Entity, groups: readonly Related[]): void {
  const stack: [target: Entity, group: Related, member: FlatBundle][] = [];
  const enqueue = (target: Entity, related: readonly Related[]): void => {
    for (const group of related.toReversed()) {
      for (const member of group.members.toReversed()) stack.push([target, group, member]);
    }
  };
  enqueue(root, groups);
  for (let next = stack.pop(); next; next = stack.pop()) {
    const [target, { relationship }, { values, related }] = next;
    const entity = sink.backend.allocate();
    sink.submit({ op: "spawn", entity, values: [...values, linkTo(relationship, target)] });
    enqueue(entity, related);
  }
}
