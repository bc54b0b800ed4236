/** An example game mode: a fish scores while it stands alone on a moving hill. Widgets show the score and the clock. */
import {
  added,
  Alive,
  ChildOf,
  children,
  defineMod,
  EndRound,
  Fish,
  OnScreen,
  PlayerKilled,
  type Press,
  query,
  read,
  Round,
  Rules,
  Sound,
  Sprite,
  TICKS_PER_SECOND,
  Transform,
  UiBar,
  UiColumn,
  UiImage,
  UiRow,
  UiText,
  withAll,
  write,
} from "@rockpool/sdk";
import { Hill, Score } from "./components.ts";
import { describePosition, hillAt, isOnHill } from "./hill.ts";
import { moveButton, scoreLine } from "./widgets.ts";

const POINTS_PER_KILL = 1;
const [GOLD, RED, WHITE] = [0xffc93c, 0xf5484a, 0xffffff];

export default defineMod((mod) => {
  const goal = mod.settings.number("goal");
  const limit = mod.settings.number("limit");
  let ticksLeft = limit * TICKS_PER_SECOND;

  const clock = mod.spawn(UiText({ text: `${limit}`, size: "large" }));
  const status = mod.spawn(UiText({ text: "Take the hill!", size: "small" }));
  const heading = mod.spawn(UiRow(), children(UiImage({ image: "crown.svg", label: "King of the hill" })));
  const board = mod.spawn(OnScreen({ anchor: "topLeft" }), UiColumn({ panel: true, gap: 3 }));
  mod.entity(heading).addRelated(ChildOf, [clock]);
  mod.entity(board).addRelated(ChildOf, [heading, status]);
  const hill = mod.spawn();

  mod.addSystem({
    name: "set-rules",
    stage: "startup",
    resources: { rules: write(Rules) },
    run({ rules, commands, map }) {
      rules.endless = true;
      // Seats take the spawn points in order, so the last is the least likely to have a fish on it.
      commands.entity(hill).insert(hillAt(map, map.spawns.length - 1));
    },
  });

  const moveHill = mod.registerSystem(({ commands, world, map, random }) => {
    const spots = map.spawns.length;
    const spot = (world.get(hill, Hill)!.spot + 1 + Math.floor(random.next() * (spots - 1))) % spots;
    commands.entity(hill).insert(hillAt(map, spot));
    commands.trigger(Sound({ wave: "triangle", pitch: 392, endPitch: 784, seconds: 0.4 }));
  });

  // Each player has a button that moves the hill, and can use it once a round.
  const onPress = mod.registerSystem(({ commands, world }, { button }: Press) => {
    if (world.resource(Round)?.phase !== "playing") return;
    commands.entity(button).despawn();
    commands.runSystem(moveHill);
  });

  // This runs every tick, not in "startup", so that players who join late get their widgets too.
  const seated = new Set<number>();
  mod.addSystem({
    name: "welcome",
    stage: "first",
    queries: { newcomers: query(read(Fish), added(Fish)) },
    run({ newcomers, commands }) {
      for (const seat of [...newcomers].map(([fish]) => fish.seat).sort()) {
        if (seated.has(seat)) continue;
        seated.add(seat);
        commands.spawn(scoreLine(seat, goal), ChildOf({ parent: board }));
        commands.spawn(moveButton(seat, onPress));
      }
    },
  });

  mod.addSystem({
    name: "reign",
    stage: "update",
    runIf: ({ world }) => world.resource(Round)?.phase === "playing",
    queries: {
      hills: query(write(Hill), write(Sprite), read(Transform)),
      living: query(read(Fish), read(Transform), withAll(Alive)),
      scores: query(write(Score)),
      texts: query(write(UiText)),
    },
    run({ hills, living, scores, texts, commands, time, map }) {
      const [state, sprite, at] = hills.get(hill);
      state.warmUp -= time.delta;
      state.stay -= time.delta;
      if (state.stay <= 0) commands.runSystem(moveHill);

      const present: number[] = [];
      living.each(({ seat }, place) => {
        if (state.warmUp <= 0 && isOnHill(place, at)) present.push(seat);
      });
      const king = present.length === 1 ? present[0] : -1;
      scores.each((score) => {
        if (score.seat === king) score.points += time.delta;
      });

      sprite.tint = present.length > 1 ? RED : king >= 0 ? GOLD : WHITE;
      // The hill blinks when it has just appeared, and when it is about to move.
      sprite.alpha = (state.warmUp > 0 || state.stay < 2) && time.tick % 20 < 10 ? 0.4 : 1;

      const [statusText] = texts.get(status);
      statusText.text = present.length > 1
        ? "Contested!"
        : king >= 0
        ? "is king!"
        : `Hill: ${describePosition(at, map)}`;
      statusText.player = king;

      const seconds = Math.ceil(--ticksLeft / TICKS_PER_SECOND);
      const [clockText] = texts.get(clock);
      clockText.text = `${seconds}`;
      if (seconds <= 10) clockText.color = RED;
    },
  });

  mod.addObserver(PlayerKilled, {
    queries: { scores: query(write(Score)) },
    run({ event, scores, world }) {
      const seat = event.killer === event.victim ? undefined : world.get(event.killer, Fish)?.seat;
      scores.each((score) => {
        if (score.seat === seat) score.points += POINTS_PER_KILL;
      });
    },
  });

  mod.addSystem({
    name: "judge",
    stage: "last",
    runIf: ({ world }) => world.resource(Round)?.phase === "playing",
    queries: { scores: query(read(Score), write(UiBar)), fish: query(read(Fish)) },
    run({ scores, fish, commands }) {
      // With endless lives, only a player who has left has none.
      const playing = new Map([...fish].flatMap(([{ seat, lives }, entity]) => lives > 0 ? [[seat, entity]] : []));
      const standings: { seat: number; points: number }[] = [];
      scores.each(({ seat, points }, bar) => {
        bar.value = points;
        bar.label = `${Math.min(goal, Math.floor(points))} / ${goal}`;
        if (playing.has(seat)) standings.push({ seat, points });
      });
      const [first, second] = standings.sort((a, b) => b.points - a.points);
      if (!first || (first.points < goal && ticksLeft > 0)) return;
      commands.trigger(EndRound({ winner: first.points === second?.points ? null : playing.get(first.seat) }));
    },
  });
});
