/** Tests how a room handles engine errors and late ticks, without any sockets. */
import assert from "node:assert/strict";
import { Library } from "../../../runtime/library/mod.ts";
import { SERVER_LIMITS } from "../../../runtime/server/limits.ts";
import { Room } from "../../../runtime/server/room.ts";
import { MessageLog } from "./message_log.ts";

async function startRound(library: Library) {
  const lines: string[] = [];
  const log = { write: (line: string) => lines.push(line), writeOnce() {} };
  const options = { library, packManager: library.packManager, log, limits: SERVER_LIMITS };
  const room = await Room.open({ ...options, code: "MAIN", seed: 1, joinUrl: () => null });
  const client = new MessageLog();
  const member = room.connect({ behind: false, send: (packet) => client.receive(packet), close() {} }, null, true);
  room.receive(member, { type: "join", slot: 0, look: {} });
  room.receive(member, { type: "start", after: 0 });
  return { room, member, client, lines, [Symbol.dispose]: () => room.close() };
}

Deno.test("an error in the engine ends its round, and the room plays the next", async () => {
  using library = new Library();
  using started = await startRound(library);
  const { room, member, client, lines } = started;
  room.controller.round!.timeline.simulation.step = () => assert.fail("a broken engine");
  room.controller.step();
  assert.deepEqual([client.last("notice")!.title, client.round, client.room!.seats], [
    "The round was abandoned",
    null,
    [],
  ]);
  assert.match(lines.join(), /a broken engine/);

  room.receive(member, { type: "start", after: 0 });
  room.controller.step();
  assert.deepEqual([client.round!.number, client.frame!.fish.length], [2, 2]);
});

Deno.test("late ticks get every third frame, and a round that stops sends its last frame", async () => {
  using library = new Library();
  using started = await startRound(library);
  const { room, member, client } = started;
  const drawnAfter = (late: boolean) => (room.controller.step(late), client.frame!.tick);
  assert.deepEqual([false, true, true, true, true, false, true].map(drawnAfter), [1, 1, 1, 4, 4, 6, 6]);
  room.receive(member, { type: "pause", paused: true });
  assert.deepEqual([client.frame!.tick, client.room!.paused], [7, true]);
});
