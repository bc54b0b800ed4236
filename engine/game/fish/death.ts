/** Kills fish: handles `Strike` and falls off the map, updates the score, and triggers `PlayerKilled`. */
import { type Author, coreOf } from "../../ecs/internal.ts";
import { type Entity, query, read, type SystemId, withAll, write } from "../../ecs/mod.ts";
import type { GameMap, MapPoint } from "../../map/mod.ts";
import { CollisionLayers, GlobalTransform, Layer, Transform, Velocity } from "../../physics/components.ts";
import type { GameContext } from "../game_context.ts";
import { End, Hazard, Hit, Strike } from "../combat/components.ts";
import { GAME_FUEL } from "../fuel_costs.ts";
import { clampCoordinate, MAX_WEAPON_ID_LENGTH } from "../limits.ts";
import { Round, Rules } from "../round/components.ts";
import { Alive, Fish, PlayerKilled, Seat, Shield } from "./components.ts";
import { facingOf, MovementState } from "./movement_state.ts";
import { KillLog, logKill } from "./kill_log.ts";

interface KillRequest {
  readonly victim: Entity;
  readonly by: Entity | null;
  readonly weapon: string;
  readonly source: Entity | null;
  /** The mod that dealt the hit, which pays for the kill. */
  readonly dealer?: Author;
}

const KNOCK_BACK = { x: 300, y: -150 };
const MAX_KILLS = 0xffff;
const FALL_MARGIN = 64;
const MAX_DISTANCE_OUTSIDE = 4000;

/** Whether a point is so far out of the map that whatever is there will not come back. */
function isLost({ x, y }: MapPoint, map: GameMap): boolean {
  return y > map.height + FALL_MARGIN || y < -MAX_DISTANCE_OUTSIDE || x < -MAX_DISTANCE_OUTSIDE ||
    x > map.width + MAX_DISTANCE_OUTSIDE;
}

/** Adds the kill log, the `Strike` observer and the system that detects falls. */
export function installDeath(game: GameContext): void {
  const { world, map, credit } = game;
  world.insertResource(KillLog());
  const kill = registerKill(game);

  world.addObserver(Strike, ({ event, entity: victim, world, commands }) => {
    if (victim === null || !world.has(victim, Alive) || world.has(victim, Shield)) return;
    if (world.resource(Round)?.phase !== "playing") return;
    const source = event.source !== null && world.isAlive(event.source) ? event.source : null;
    // A hazard that ended at an earlier kill in this tick hurts nobody else. A mod's own `Strike` always counts.
    if (source !== event.source && !credit.isTriggeredByMod) return;
    const dealer = credit.dealerOf(source).author;
    dealer.supervisor?.charge(GAME_FUEL.strike);
    // The victim's newest observer runs last, so this one sees the hit after every mod has had a chance to cancel it.
    const finalObserver = commands.entity(victim).observe(Hit, ({ event, commands }) => {
      if (!event.cancelled) commands.runSystem(kill, { victim, by: event.by, weapon: event.weapon, source, dealer });
    });
    const { by } = event;
    const weapon = (event.weapon || credit.weaponOf(source, by)).slice(0, MAX_WEAPON_ID_LENGTH);
    commands.trigger(Hit({ victim, by, weapon, source }), victim);
    commands.entity(finalObserver).tryDespawn();
  });

  world.addSystem({
    name: "game/falls",
    stage: "postUpdate",
    queries: { living: query(read(Transform), withAll(Seat, Alive)) },
    run({ living, commands }): void {
      living.each((at, victim) => {
        if (isLost(at, map)) commands.runSystem(kill, { victim, by: null, weapon: "fall", source: null });
      });
    },
  });
}

function registerKill({ world, effects }: GameContext): SystemId<KillRequest, void> {
  const core = coreOf(world);
  return world.registerSystem({
    name: "kill",
    queries: { fish: query(write(Fish), write(Seat), write(Velocity), write(MovementState), read(Transform)) },
    resources: { rules: read(Rules), round: read(Round) },
    run({ fish, rules, round, world, commands, time }, request: KillRequest): void {
      const { victim, source, dealer } = request;
      const row = fish.tryGet(victim);
      if (!row || !world.has(victim, Alive)) return;
      dealer?.supervisor?.charge(GAME_FUEL.kill);
      const [body, seat, velocity, movement, { x, y }] = row;
      const [killer, killerSeat, , , , killerEntity = null] = fish.tryGet(request.by) ?? [];
      const by = killerSeat?.index ?? null;
      const weapon = request.weapon.slice(0, MAX_WEAPON_ID_LENGTH);

      const away = Math.sign(x - (world.get(source ?? request.by, GlobalTransform)?.x ?? x)) || -facingOf(body);
      velocity.x = away * KNOCK_BACK.x;
      velocity.y = KNOCK_BACK.y;
      movement.drive =
        movement.sliding =
        movement.eagerJump =
        seat.deadFor =
          0;
      body.pose = "dead";
      commands.entity(victim).remove(Alive, Shield).tryInsert(CollisionLayers({ member: Layer.none }));
      // Once the round is decided, a fall changes no score.
      if (round.phase === "over") return;

      if (!rules.endless) body.lives = Math.max(0, body.lives - 1);
      if (killer && killerEntity !== victim) killer.kills = Math.min(MAX_KILLS, killer.kills + 1);
      logKill(core, { tick: time.tick, player: seat.index, by, weapon });
      effects.push(
        { kind: "kill", seat: seat.index, by, weapon, x: clampCoordinate(x), y: clampCoordinate(y) },
        dealer,
      );

      const killed = PlayerKilled({ victim, killer: killerEntity, weapon, x, y });
      commands.trigger(killed, victim);
      commands.send(killed);
      if (source !== null && world.get(source, Hazard)?.endsOnKill) commands.trigger(End({ cause: "kill" }), source);
    },
  });
}
