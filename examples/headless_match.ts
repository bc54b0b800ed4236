// A match with no browser: a fish with a musket stands and fires, until the round is decided.
import { loadMods } from "@rockpool/rockpool";

const mods = await loadMods(["musket"]);
const match = mods.startMatch({
  players: [{ x: 100, y: 400, holding: "musket/musket" }, { x: 500, y: 400 }],
  rules: { countdown: 0, lives: 1 },
});
while (match.round.phase !== "over") match.step([match.world.time.tick % 30 === 29 ? ["fire"] : []]);
console.log(`Player ${match.round.winner} won with ${match.kills[0].weapon} on tick ${match.kills[0].tick}`);
