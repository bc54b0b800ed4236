/** The destination that `Commands` submits to, and the spawning of a bundle's related entities through it. */
import type { Entity } from "../entity.ts";
import { type FlatBundle, linkTo, type Related } from "./bundle.ts";
import type { Command } from "./command_data.ts";
import type { Backend } from "./ports.ts";
import type { ContextFactory } from "./routine.ts";

/** Where commands go: into a routine's queue, or straight to the world. */
export interface CommandSink {
  readonly backend: Backend;
  readonly factory: ContextFactory;
  /** Whether each command is applied immediately, rather than queued. */
  readonly isDirect: boolean;
  /** Present only when commands are applied immediately, to a world outside a sandbox. */
  readonly fastPaths: Backend["fastPaths"];
  submit(command: Command): unknown;
}

/** Spawns a bundle's related entities, depth first. It uses no recursion, so the tree may be of any depth. */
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
    const owner = relationship.link!.linkedDespawn ? target : undefined;
    sink.submit({ op: "spawn", entity, values: [...values, linkTo(relationship, target)], owner });
    enqueue(entity, related);
  }
}
