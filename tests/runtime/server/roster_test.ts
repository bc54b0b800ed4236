/** Tests how players get their names and colours. */
import assert from "node:assert/strict";
import { Roster } from "../../../runtime/server/roster.ts";

const owner = (client: number) => ({ client, slot: 0 });

Deno.test("a person takes a colour from a bot, but not from another person", () => {
  const roster = new Roster();
  const bot = roster.addBot();
  const [first, second] = [roster.addPerson(owner(1), {}), roster.addPerson(owner(2), {})];
  assert.deepEqual([first.color, second.color, bot.color], [0, 1, 2]);
  roster.restyle(second, { color: 0 });
  assert.equal(second.color, 1);
  roster.restyle(second, { color: 2 });
  assert.deepEqual([second.color, bot.color], [2, 1]);
});

Deno.test("a person who drops into a round leaves the bots as they look", () => {
  const roster = new Roster();
  const bot = roster.addBot();
  const person = roster.addPerson(owner(1), { color: 0, species: 3 }, true);
  assert.deepEqual([bot.color, person.color, person.species], [0, 1, 3]);
});

Deno.test("a second tab with the same saved look gets a look of its own", () => {
  const roster = new Roster();
  const look = { name: "Ray", color: 5, species: 2 };
  const [first, second] = [roster.addPerson(owner(1), look), roster.addPerson(owner(2), look)];
  assert.deepEqual([first.name, first.color, second.name, second.color], ["Ray", 5, "Player 1", 0]);
});

Deno.test("a name keeps its markup as text, loses its control characters, and is never empty", () => {
  const roster = new Roster();
  const player = roster.addPerson(owner(1), { name: " <b>\x1b\n\u202e魚\ud83d" });
  assert.equal(player.name, "<b>魚\ufffd");
  roster.restyle(player, { name: " \t" });
  assert.equal(player.name, "<b>魚\ufffd");
});
