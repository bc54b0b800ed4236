import assert from "node:assert/strict";
import { Library } from "../../../runtime/library/mod.ts";
import { LIMITS } from "../../../runtime/server/limits.ts";
import { Room } from "../../../runtime/server/room.ts";
import { Listener } from "./listener.ts";

async function startRound(library: Library) {
  const lines: string[] = [];
  const log = { say: (line: string) => lines.push(line), sayOnce() {} };
  const options = { library, lineup: library.lineup, log, limits: LIMITS };
  const room = await Room.open({ ...options, code: "MAIN", seed: 1, joinUrl: () => null });
  const client = new Listener();
  const guest = room.connect({ behind: false, send: (packet) => client.hear(packet), close() {} }, null, true);
  room.receive(guest, { type: "join", slot: 0, look: {} });
  room.receive(guest, { type: "start", after: 0 });
  return { room, guest, client, lines, [Symbol.dispose]: () => room.close() };
}

Deno.test("a fault in the engine costs its round, and the room plays the next", async () => {
  using library = new Library();
  using stage = await startRound(library);
  const { room, guest, client, lines } = stage;
  room.director.round!.timeline.match.step = () => assert.fail("a broken engine");
  room.director.step();
  assert.deepEqual([client.last("notice")!.title, client.round, client.room!.seats], [
    "The round was abandoned",
    null,
    [],
  ]);
  assert.match(lines.join(), /a broken engine/);

  room.receive(guest, { type: "start", after: 0 });
  room.director.step();
  assert.deepEqual([client.round!.number, client.frame!.fish.length], [2, 2]);
});

Deno.test("late ticks get every third frame, and a round that stops is drawn as it stands", async () => {
  using library = new Library();
  using stage = await startRound(library);
  const { room, guest, client } = stage;
  const drawnAfter = (late: boolean) => (room.director.step(late), client.frame!.tick);
  assert.deepEqual([false, true, true, true, true, false, true].map(drawnAfter), [1, 1, 1, 4, 4, 6, 6]);
  room.receive(guest, { type: "pause", paused: true });
  assert.deepEqual([client.frame!.tick, client.room!.paused], [7, true]);
});
