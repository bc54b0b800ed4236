import type { Entity } from "../entity.ts";
import { type Flattened, linkTo, type Related } from "./bundle.ts";
import type { Command } from "./command.ts";
import type { Backend } from "./ports.ts";
import type { Facades } from "./routine.ts";

/** Where commands go: into a routine's queue, or straight to the world. */
export interface Channel {
  readonly backend: Backend;
  readonly facades: Facades;
  readonly isDirect: boolean;
  /** Only a direct channel to a real world has them. */
  readonly shortcuts: Backend["shortcuts"];
  submit(command: Command): unknown;
}

/** Spawns the entities that came with a bundle, depth first. It uses no recursion, so a tree may be of any depth. */
export function spawnRelated(channel: Channel, root: Entity, groups: readonly Related[]): void {
  const waiting: [target: Entity, group: Related, member: Flattened][] = [];
  const enqueue = (target: Entity, related: readonly Related[]): void => {
    for (const group of related.toReversed()) {
      for (const member of group.members.toReversed()) waiting.push([target, group, member]);
    }
  };
  enqueue(root, groups);
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    const [target, { relationship }, { values, related }] = next;
    const entity = channel.backend.allocate();
    channel.submit({ op: "spawn", entity, values: [...values, linkTo(relationship, target)] });
    enqueue(entity, related);
  }
}
