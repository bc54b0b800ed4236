/** Tests which frames and motion reports each client is sent. */
import assert from "node:assert/strict";
import { Shake, Sprite, Strike, Transform, Velocity } from "@rockpool/sdk";
import { flatMap } from "../../../engine/map/mod.ts";
import type { Button } from "../../../engine/protocol/mod.ts";
import { decodeSnapshot, FrameDecoder, type Snapshot } from "../../../engine/protocol/wire/mod.ts";
import { FrameFeed } from "../../../runtime/server/frame_feed.ts";
import { TestGame } from "../../engine/game/test_game.ts";

function recipient(...seats: number[]) {
  const [packets, snapshots, decoder] = [[] as Uint8Array[], [] as Snapshot[], new FrameDecoder()];
  const send = (packet: Uint8Array) => void (packets.push(packet), snapshots.push(decodeSnapshot(packet, decoder)));
  return { link: { behind: false, send }, seats, packets, snapshots };
}

function round(...recipients: ReturnType<typeof recipient>[]) {
  const game = new TestGame({ players: [{ x: 100 }, { x: 500 }] });
  const feed = new FrameFeed(flatMap().terrain, () => 0);
  const play = (ticks: number, ...held: Button[]) => {
    for (let tick = 0; tick < ticks; tick++) {
      game.play(1, held);
      if (feed.due()) feed.send(game.simulation.frame(), game.world, recipients);
    }
  };
  return { game, recipients, play };
}

Deno.test("clients that are up to date are sent the very same bytes, and a newcomer catches up with one key frame", () => {
  const [player, watcher, late] = [recipient(0), recipient(), recipient(1)];
  const { recipients, play } = round(player, watcher);
  play(10, "right");
  recipients.push(late);
  play(2, "right");
  assert.equal(new Set(recipients.map(({ packets }) => packets.at(-1))).size, 1);
  assert.deepEqual(late.snapshots.map(({ frame }) => frame), player.snapshots.slice(-2).map(({ frame }) => frame));
  assert.deepEqual(late.snapshots.map(({ reports }) => reports.map(({ seat }) => seat)), [[1], []]);
});

Deno.test("a fish is reported, exactly and only to its player, when its motion could not be predicted", () => {
  const [player, other] = [recipient(0), recipient(1)];
  const { game, play } = round(player, other);
  play(10);
  play(50, "right", "jump");
  game.world.entity(game.fish(0)).insert(Velocity({ x: 1000 / 3 }));
  play(1, "right", "jump");
  assert.equal(player.snapshots.at(-1)!.reports[0].x, game.players[0].x);
  play(30, "right", "jump");
  const reported = ({ snapshots }: typeof player) =>
    snapshots.flatMap(({ frame, reports }) => reports.map(() => frame.tick));
  assert.deepEqual([reported(player), reported(other)], [[1, 11, 61], [1]]);
});

Deno.test("a client that is behind is sent nothing, and then receives once the kills that it missed", () => {
  const [prompt, slow] = [recipient(), recipient(0)];
  const { game, play } = round(prompt, slow);
  play(1);
  slow.link.behind = true;
  game.world.trigger(Strike({ weapon: "net" }), game.fish(1));
  game.world.trigger(Shake());
  play(20, "right");
  slow.link.behind = false;
  play(3, "right");
  const kinds = ({ snapshots }: typeof slow) => snapshots.flatMap(({ frame }) => frame.effects.map(({ kind }) => kind));
  assert.deepEqual([slow.packets.length, kinds(slow), kinds(prompt)], [4, ["kill"], ["kill", "shake"]]);
  assert.deepEqual(slow.snapshots.at(-1), prompt.snapshots.at(-1));
  assert.equal(slow.snapshots[1].reports.length, 1);
});

Deno.test("huge frames are sent less often, and the effects between them are kept", () => {
  const watcher = recipient();
  const { game, play } = round(watcher);
  for (let i = 0; i < 200; i++) game.world.spawn(Transform(), Sprite({ image: `m:${"x".repeat(150)}${i}` }));
  play(1);
  game.world.trigger(Shake());
  play(6);
  assert.deepEqual(watcher.snapshots.map(({ frame }) => [frame.tick, frame.effects.length]), [[1, 0], [5, 1], [6, 0], [
    7,
    0,
  ]]);
});

Deno.test("sending a round's frames does not change the round", () => {
  const [fed, alone] = [round(recipient(0)), round()];
  fed.play(30, "right");
  assert.equal(fed.game.world.hash(), alone.game.play(30, ["right"]).world.hash());
});
