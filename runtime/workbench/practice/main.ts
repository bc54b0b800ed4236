/**
 * The practice mod of `mod dev`. It keeps the first player armed with the tested mod's weapons, and respawns the
 * dummies.
 */
import {
  Alive,
  defineMod,
  type Entity,
  Fish,
  HeldBy,
  Holding,
  Item,
  ItemKind,
  PlayerRespawned,
  query,
  read,
  Rules,
  Steered,
  Transform,
  Velocity,
  write,
} from "@rockpool/sdk";

/** How long after the player's weapon is used up or thrown away they get another. */
const REARM_SECONDS = 0.6;
/** How many of the weapons that were thrown away may lie about. */
const MAX_LOOSE = 3;

export default defineMod((mod) => {
  const practised = mod.settings.text("mod");

  mod.addSystem({
    name: "rules",
    stage: "startup",
    queries: { kinds: query(read(ItemKind)) },
    resources: { rules: write(Rules) },
    run({ kinds, rules, world }) {
      rules.countdown = 0;
      rules.endless = true;
      // A mod with no weapon is a game mode or the like, which needs its own rules and the usual items.
      const armed = [...kinds].some(([, entity]) => world.creditOf(entity).split("/")[0] === practised);
      if (armed) Object.assign(rules, { lastFishWins: false, items: false, respawnSeconds: 1.1, shieldSeconds: 0 });
    },
  });

  mod.addObserver(PlayerRespawned, ({ event, world, commands, map }) => {
    const fish = world.get(event.fish, Fish);
    if (fish) commands.entity(event.fish!).insert(Transform(map.spawns[fish.seat % map.spawns.length]), Velocity());
  });

  mod.addSystem({
    name: "rearm",
    queries: {
      kinds: query(read(ItemKind)),
      living: query(read(Fish), read(Transform), read(Alive)),
      steered: query(read(Steered)),
    },
    local: () => ({ wait: 0, turn: 0, given: [] as Entity[] }),
    run({ kinds, living, steered, local, world, commands, time }) {
      const [, at, , player] = [...living].find(([fish]) => fish.seat === 0) ?? [];
      if (!at || player === undefined) return;
      const held = world.get(player, Holding)?.entities[0];
      const busy = (held !== undefined && world.get(held, Item)?.ammo !== 0) ||
        [...steered].some(([{ by }]) => by === player);
      local.wait = busy ? REARM_SECONDS : local.wait - time.delta;
      if (local.wait > 0) return;
      local.wait = REARM_SECONDS;

      const names = [...kinds].filter(([, entity]) => world.creditOf(entity).split("/")[0] === practised)
        .map(([{ name }]) => name).sort();
      if (names.length === 0) return;
      // A weapon that was used up comes back. One that was thrown away is followed by the mod's next weapon.
      const last = world.get(local.given.at(-1) ?? null, Item);
      if (last && last.ammo !== 0) local.turn++;
      if (held !== undefined) commands.entity(held).despawn();
      local.given = local.given.filter((item) => item !== held && world.has(item, Item));
      if (local.given.length > MAX_LOOSE) commands.entity(local.given.shift()!).despawn();
      const kind = `${practised}/${names[local.turn % names.length]}`;
      local.given.push(commands.spawn(Transform(at), Item({ kind }), HeldBy({ fish: player })));
    },
  });
});
