/** Plays small mods in the sandbox. Each mistake must get one warning, and each correct mod that resembles it none. */
import assert from "node:assert/strict";
import { coreOf } from "../../engine/ecs/internal.ts";
import { ENTITY_RULES } from "../../engine/game/diagnostics/entity_rules.ts";
import { EVENT_RULES, TRIGGERED_EVENTS } from "../../engine/game/diagnostics/event_rules.ts";
import { WRITE_RULES } from "../../engine/game/diagnostics/write_checker.ts";
import type { Simulation } from "../../engine/game/mod.ts";
import { flatMap } from "../../engine/map/mod.ts";
import { maskOf } from "../../engine/protocol/buttons.ts";
import { type LogEntry, ModHost } from "../../runtime/bridge/mod.ts";
import * as sdk from "../../sdk/mod.ts";
import { withMods } from "../support/mods.ts";

/**
 * A case is the body of a set-up. `fire(callback)` adds the weapon that seat 0 fires at tick 2, and `each(run)` adds a
 * system. In both, `fish` is the other player's.
 */
const PRELUDE = `import * as sdk from "@rockpool/sdk";
const { ${Object.keys(sdk)} } = sdk;
const Mark = defineComponent({ id: "01KCY0M1STAKE5000000000001", name: "Mark" });
const Ping = defineEvent({ id: "01KCY0M1STAKE5000000000002", name: "Ping" });
const ball = Collider.circle(4);
const image = Sprite({ image: "icon.svg" });
let fish;
const fire = (mod, fire) => mod.addHeldWeapon({ name: "w", title: "W", icon: "icon.svg", fire });
const each = (mod, run, more) => mod.addSystem({ name: "s", run, ...more });`;

const fire = (body: string) =>
  `fire(mod, function* ({ commands, world, owner, item, at, random }) { const c = commands; ${body} });`;
const each = (body: string, more = "") =>
  `each(mod, ({ commands, world, time, q }) => { const c = commands; ${body} }, { ${more} });`;
const writing = (type: string, body: string, more = "") =>
  each(`q.each((it) => { ${body} })`, `queries: { q: query(write(${type}), withAll(Alive)) }, ${more}`);
const IDLE = `mod.addSystem({ name: "idle", run() {} });`;
const READER = (event: string) => `mod.addSystem({ name: "r", readers: { r: reader(${event}) }, run() {} });`;

/** The code, the warning that it must get, and the ticks to play if 30 are too few. */
const MISTAKES: [code: string, warning: RegExp, ticks?: number][] = [
  [
    fire("for (let i = 0; i < 3; i++) seconds(1);"),
    /^In coroutine "w": seconds\(…\) is never yielded.*\n +at main.ts:\d+/,
  ],
  [fire("ticks(5); c.spawn(); ticks(5);"), /Write "yield ticks\(…\)"/],
  ["fire(mod, () => seconds(1));", /returns a wait.*"yield" in place of "return"/],
  ["each(mod, () => seconds(1));", /^In system "s": it returns a wait.*startCoroutine/],
  ["mod.addObserver(Ping, () => until(() => true)); mod.trigger(Ping());", /observer of Ping: it returns a wait/],
  [fire("yield nextEvent(Ping);"), /yielded a generator. Add a star/],
  ["mod.storage.set('a', { seen: new Set([1]) });", /cannot keep a Set.*\n +at main.ts/],
  [each("mod.storage.set('a', new Map());"), /^In system "s": storage.set cannot keep a Map/],
  ["mod.storage.set('a', [0 / 0]);", /cannot keep NaN/],
  ["mod.storage.set('a', Transform());", /cannot keep a value of Transform/],

  [fire("c.spawn(Hazard({ owner }), children(image));"), /^In coroutine "w": a Hazard has no Collider/],
  [each("c.spawn(Hazard(), Mark(), Lifetime({ seconds: 0.1 }));"), /^In system "s": a Hazard has no Collider/],
  [IDLE + fire("c.spawn(Hazard());"), /a Hazard has no Collider/, 110],
  [IDLE + "mod.spawn(Hazard());", /^In its set-up: a Hazard has no Collider/, 610],
  [each("c.spawn(Hazard(), Mark(), Projectile(), Transform({ y: 430 }), Velocity({ y: 300 }));"), /no Collider/, 60],
  [fire("const e = c.spawn(image); yield; c.entity(e).insert(Hazard());"), /a Hazard has no Collider/],
  ["mod.spawn(Hazard(), ball, CollisionLayers({ filter: Layer.terrain }));", /keep it from touching fish/],
  [fire("c.spawn(Hazard({ owner: item }), ball);"), /Hazard.owner is not a fish/],
  [fire("c.spawn(Explosive({ owner: item }));"), /Explosive.owner is not a fish/],
  [fire("c.spawn(Explosion({ owner: item }));"), /Explosion.owner is not a fish/],
  [fire("c.spawn(Steered());"), /Steered.by is not a fish/],
  ["mod.spawn(Sensor(), children(ball));", /Contacts or Sensor has no Collider/],
  ["mod.spawn(CollisionLayers(), children(ball));", /children do not inherit it/],
  ["mod.spawn(ball, CollisionLayers({ member: Layer.terrain }));", /Layer.terrain is not solid/],
  [fire("c.entity(c.spawn(ball)).observe(ContactStarted, () => {});"), /watched for ContactStarted/, 110],
  [fire("yield* nextEvent(ContactEnded, c.spawn(ball, Lifetime({ seconds: 0.2 })));"), /watched for ContactEnded/],
  ["mod.spawn(Fish(), Alive(), Transform());", /does not make a new player/],
  [fire("c.entity(item).insert(Shield());"), /Shield has no effect/],
  ["mod.spawn(Projectile());", /hangs in place/],
  ["mod.spawn(Collider({ radius: 8 }));", /Collider has no size/],
  [fire("c.entity(fish).insert(Item({ kind: 'a/w' }));"), /Item on a fish/],
  [fire("c.entity(item).modify(Item, (it) => it.kind = 'b/w');"), /changing Item.kind/],
  ["mod.spawn(Sprite({ image: 'icon.svg', frame: 2 }));", /Sprite.frame is set/],
  ["mod.spawn(OnScreen(), UiImage());", /UiImage shows nothing/],
  ["mod.spawn(OnScreen(), UiButton());", /pressing a UiButton does nothing/],
  ["mod.spawn(OnScreen(), UiBar({ value: 50 }));", /always full/],
  ["mod.spawn(Agility());", /Agility has no effect/],
  ["mod.spawn(Controls());", /Add Steered/],
  [fire("c.entity(fish).insert(Body());"), /Body and Projectile have no effect on a fish/],
  [fire("c.entity(fish).insert(Steered({ by: owner }));"), /Steered has no effect on a fish/],
  [fire("c.entity(fish).insert(ChildOf({ parent: owner }));"), /cannot have a parent/],
  [fire("c.entity(fish).insert(Disabled());"), /cannot stay disabled/],
  [
    `const Frozen = defineComponent({ id: "01KCY0M1STAKE5000000000007", name: "Frozen", disabling: true });
    ${fire("c.entity(fish).insert(Frozen());")}`,
    /cannot stay disabled/,
  ],
  [fire("c.entity(fish).insert(Lifetime());"), /despawns the fish itself/],
  ...["Hit", "PlayerKilled"].map((event): [string, RegExp] => [
    fire(`c.entity(c.spawn(Hazard(), ball, Lifetime({ seconds: 0.2 }))).observe(${event}, () => {});`),
    new RegExp(`watched for ${event}, which the game triggers on the fish`),
  ]),
  ["mod.entity(mod.spawn(image)).observe(RoundEnded, () => {});", /RoundEnded, which has no target/],
  [fire("c.spawn(image, HeldBy({ fish }));"), /HeldBy has no effect without Item/],
  [fire("c.spawn(Item({ kind: 'a/w' }), HeldBy({ fish: item }));"), /HeldBy.fish is not a fish/],
  [fire("c.entity(item).insert(Weapon());"), /Weapon has an effect only/],
  [fire("c.entity(item).insert(BotHints());"), /BotHints has an effect only/],
  [each("if (time.tick === 5) fire(mod, () => {});", "exclusive: true"), /added after the round began/],
  [IDLE + fire("c.spawn(Launcher(), Lifetime({ seconds: 0.1 }));"), /Launcher has no Transform/],
  ["mod.spawn(Launcher({ speed: 900 }), ball);", /launches nothing/],
  ["mod.spawn(Sprite({ width: 8 }));", /Sprite has no image/],
  ["mod.spawn(image, Animation());", /has one frame/],
  ["mod.spawn(OnScreen(), children(UiText()));", /OnScreen is not a widget/],
  ["mod.spawn(UiColumn(), children(UiText()));", /neither it nor an ancestor has OnScreen/],
  ["mod.spawn(OnScreen(), UiBar(), children(UiText()));", /parent is not a UiRow/],
  ...["UiButton", "UiBar", "UiImage", "UiRow", "UiColumn"].map((widget): [string, RegExp] => [
    `${IDLE} mod.spawn(OnScreen(), UiText(), ${widget}(), Lifetime({ seconds: 0.2 }));`,
    new RegExp(`${widget} is not shown, because its entity is another widget`),
  ]),

  [fire("c.trigger(Strike({ by: owner }));"), /^In coroutine "w": Strike has no target/],
  [each("c.trigger(End());"), /End has no target/],
  ["mod.trigger(Reparent());", /Reparent has no target/],
  [fire("c.trigger(Strike(), c.spawn(ball));"), /Strike has no effect on an entity that is not a fish/, 110],
  [fire("c.trigger(Strike({ by: item }), fish);"), /Strike.by is not a fish/],
  [fire("c.trigger(End(), fish);"), /End despawns a fish/],
  [fire("c.trigger(Hit(), fish);"), /Hit only reports/],
  [fire("c.trigger(PlayerKilled({ victim: fish }));"), /PlayerKilled only reports/],
  [fire("c.trigger(Strike(), fish); c.trigger(PlayerRespawned({ fish }), fish);"), /revives nobody/],
  [fire("c.trigger(RoundEnded());"), /Trigger EndRound/],
  [fire("c.trigger(EndRound({ winner: 1 }));"), /not its seat/],
  [fire("c.trigger(EndRound(), owner);"), /EndRound ignores its target/],
  [fire("c.trigger(Particles());"), /top-left corner/, 110],
  [fire("c.send(Sound());"), /Sound is sent, but the game acts only on events that are triggered/],
  [READER("Hit"), /^In system "r": the game triggers Hit and never sends it/],
  [READER("Ping") + fire("c.trigger(Ping());"), /^In coroutine "w": Ping is triggered, but it has only readers/],
  ["mod.addObserver(Ping, () => {});" + each("c.send(Ping());"), /Ping is sent, but it has only observers/],
  [fire("yield* nextEvent(Ping);") + each("c.send(Ping());"), /Ping is sent, but it has only observers/],
  ["mod.entity(mod.spawn()).observe(Ping, () => {});" + each("c.trigger(Ping());"), /observed only on entities/],

  [writing("Controls", "it.x = 1"), /^In system "s": Controls is written after/],
  [fire("c.entity(fish).modify(Controls, (it) => it.firePressed = true);"), /Controls is written after/],
  [writing("Collider", "it.width = 90", "stage: 'startup'"), /resets the size of a fish's Collider/],
  [writing("Fish", "it.seat = 5"), /Fish.seat cannot be changed/],
  [writing("GlobalTransform", "it.x = 5"), /GlobalTransform is computed/],
  [
    "each(mod, ({ rules }) => { rules.lives = 9 }, { resources: { rules: write(Rules) } });",
    /Rules.lives is read only/,
  ],
  [each("c.insertResource(Rules({ countdown: 9 }));"), /Rules.countdown is read only/],
  [writing("Transform", "it.scaleY = 2"), /^In system "s": a fish's Transform is scaled/],
  [fire("c.entity(fish).insert(Transform({ x: 600, y: 400, rotation: 1 }));"), /^In coroutine "w": a fish's Transform/],

  [each("", "schedule: 'PostUpdate'"), /Write stage: "postUpdate"/],
  [
    each("if (time.tick === 3) world.addSystem({ name: 'late', stage: 'startup', run() {} });", "exclusive: true"),
    /"late".*never runs/,
  ],
  [each("", "queries: { q: query(read(Fish), without(Alive, Fish)) }"), /needs Fish, but also has without\(Fish\)/],
  [each("", "queries: { q: query(read(Shield), removed(Shield)) }"), /removed\(Shield\), so it matches nothing/],
];

/** Correct mods, with the ticks to play if 120 are too few. */
const CORRECT: [code: string, ticks?: number][] = [
  ["const pause = seconds(1);" + fire("yield pause; yield pause;")],
  [fire("const short = seconds(1), long = seconds(2); if (owner) return; yield short; yield long;")],
  [fire("for (let i = 0; i < 9; i++) yield random.pick([ticks(1), ticks(1), ticks(2)]);")],
  [fire("for (let i = 1; i < 9; i++) { const wait = ticks(1); if (i % 3 === 0) yield wait; }")],
  [fire("for (const n of [1, 2, 3]) { const wait = ticks(n); c.startCoroutine(function* () { yield wait; }); }")],
  [fire(
    "function* volley() { const pause = ticks(1); for (const _ of []) yield pause; } yield* volley(); yield ticks(1);",
  )],
  [each("const pause = seconds(1); if (time.tick === 9) c.startCoroutine(function* () { yield pause; });")],
  ["mod.storage.set('a', { best: null, seen: {}, when: new Date(0) });"],

  [fire("c.spawn(Hazard(), children([Transform(), children(ball)]));")],
  [fire("const e = c.spawn(Hazard()); c.entity(e).insert(ball);")],
  [fire("const e = c.spawn(Hazard()); yield seconds(3); c.entity(e).insert(ball);"), 200],
  [fire(
    "const e = c.spawn(Hazard(), ball); yield; c.entity(e).remove(Collider).modify(Hazard, (it) => it.delay = 0);",
  )],
  [
    fire("c.spawn(Hazard());") +
    each("q.each((e) => c.entity(e).insert(ball));", "queries: { q: query(withAll(Hazard), without(Collider)) }"),
  ],
  [
    fire("c.spawn(Hazard(), Mark());") +
    each("if (time.tick === 190) q.each((e) => c.entity(e).insert(ball));", "queries: { q: query(withAll(Mark)) }"),
    200,
  ],
  ["const trap = mod.spawn(Hazard());" + each("if (time.tick === 190) c.entity(trap).insert(ball);"), 200],
  [
    fire(
      "const e = c.spawn(Hazard()); c.entity(e).startCoroutine(function* ({ commands }) { yield seconds(3); commands.entity(e).insert(ball); });",
    ),
    200,
  ],
  [IDLE + fire("const e = c.spawn(Hazard(), Mark()); yield ticks(9); c.entity(e).despawn();")],
  ["mod.spawn(Hazard(), Disabled());"],
  [fire("c.trigger(Strike({ by: owner, source: c.spawn(Hazard()) }), fish);")],
  [fire(
    "c.spawn(Item({ kind: 'a/w' }), Hazard(), Transform({ x: 900 })); c.spawn(Item({ kind: 'a/w' }), HeldBy({ fish }));",
  )],
  ["mod.spawn(Body(), Contacts(), CollisionLayers({ member: ~Layer.item }));"],
  ["mod.entity(mod.spawn(Transform(), children([ball, Contacts()]))).observe(ContactStarted, () => {});"],
  [fire("c.entity(c.entity(fish).clone()).insert(image);")],
  [fire("c.spawn(Shield());") + each("", "queries: { q: query(has(Shield)) }")],
  [fire("c.entity(fish).insert(Shield(), Explosive({ owner }), Lifetime({ seconds: 9 }));")],
  ["const banner = mod.spawn(UiText()); mod.addObserver(RoundEnded, ({ commands }) => commands.entity(banner).insert(OnScreen()));"],
  ["mod.spawn(OnScreen(), UiColumn()); mod.spawn(OnScreen(), UiRow(), children([UiColumn(), children(UiBar())]));"],

  [each("c.trigger(Ping()); c.trigger(Ping(), fish);")],
  [each("c.send(Ping());")],
  ["mod.addObserver(Ping, () => {});" + READER("Ping") + READER("PlayerKilled").replace('"r"', '"k"')],
  [READER("Ping") + each("c.trigger(Ping()); if (time.tick > 1) c.send(Ping());")],
  [READER("Ping") + fire("c.startCoroutine(function* () { yield* nextEvent(Ping); }); c.trigger(Ping());")],
  [
    READER("Hit") + "mod.addObserver(Hit, ({ event, commands }) => commands.send(Hit(event)));" +
    fire("c.trigger(Strike(), fish);"),
  ],
  [
    fire("const e = c.spawn(Hazard(), ball); c.entity(e).observe(Hit, () => {});") +
    "mod.addObserver(Hit, ({ entity, event, commands }) => { if (entity === event.victim && event.source) commands.trigger(Hit(event), event.source); });",
  ],
  ["mod.addObserver(Strike, () => {});" + fire("c.trigger(Strike(), c.spawn(ball));")],
  [fire("c.trigger(Strike(), c.spawn(ball)); yield ticks(30); c.trigger(Strike(), fish);")],
  [fire("const e = c.spawn(image); c.trigger(Particles(), e); c.trigger(End(), e); c.trigger(End(), e);")],

  [writing("Controls", "it.x = 1; it.fire = true", "stage: 'preUpdate'")],
  [writing("Controls", "it.jump = true", "before: 'game/move-fish'")],
  [writing("Collider", "it.width = 90")],
  [writing("Transform", "it.scaleX = -1")],
  ["each(mod, ({ rules }) => { rules.lives = 9 }, { stage: 'startup', resources: { rules: write(Rules) } });"],
  [fire("c.insertResource(Rules({ countdown: 0, lives: 1 })); c.entity(fish).modify(Fish, (it) => it.lives = 1);")],
  [each("", "schedule: 'tide', queries: { q: query(optional(read(Fish)), or(without(Fish), withAll(Alive))) }")],
];

/** One mod for all the cases, since loading a mod takes much longer than playing it. Its storage picks the case. */
function modOf(cases: readonly string[]) {
  return `${PRELUDE}
  const cases = [${cases.map((code) => `(mod) => { ${code} }`).join(",\n")}];
  export default defineMod((mod) => {
    mod.addSystem({ name: "find", stage: "startup", queries: { all: query(read(Fish)) },
      run: ({ all }) => all.each(({ seat }, entity) => { if (seat === 1) fish = entity; }) });
    cases[mod.storage.get("case")]?.(mod);
  });`;
}

/** Loads mods that each have a list of cases, and passes `use` the function that plays the cases of one index. */
function withCases(
  mods: Record<string, readonly string[]>,
  use: (play: (index: number, ticks: number, prepare?: (match: Simulation) => void) => Played) => void,
) {
  const sources = Object.fromEntries(
    Object.entries(mods).map((
      [id, cases],
    ) => [id, { "main.ts": modOf(cases), "mod.json": { dependencies: id === "a" ? {} : { a: "*" } } }]),
  );
  return withMods(sources, async (folders) => {
    const logs: LogEntry[] = [];
    const host = await ModHost.load(folders, { onLog: (entry) => logs.push(entry) });
    use((index, ticks, prepare) => {
      const players = [{ x: 200, y: 421, holding: mods.a[index].includes("fire(") ? "a/w" : null }, { x: 600, y: 421 }];
      const storage = Object.fromEntries(Object.keys(mods).map((id) => [id, { case: index }]));
      const match = host.startMatch({ map: flatMap(), seed: 1, players, rules: { countdown: 0 } }, { storage });
      prepare?.(match);
      for (let tick = 0; tick < ticks; tick++) match.step([tick === 2 ? maskOf("fire") : 0]);
      assert.deepEqual(host.states().filter(({ state }) => state !== "running"), []);
      return { logs: logs.splice(0), warnings: match.warnings, hash: match.world.hash() };
    });
  });
}

type Played = { logs: LogEntry[]; warnings: readonly string[]; hash: string };

Deno.test("each mistake gets one message, and every rule has a mistake here", () =>
  withCases({ a: MISTAKES.map(([code]) => code) }, (play) => {
    const results = MISTAKES.map(([code, warning, ticks = 30], index) => {
      return { code, warning, texts: play(index, ticks).logs.map(({ text }) => text) };
    });
    assert.deepEqual(results.filter(({ warning, texts }) => texts.length !== 1 || !warning.test(texts[0])), []);
    const messages = [...ENTITY_RULES, ...EVENT_RULES, ...WRITE_RULES].map(({ message }) => message);
    assert.deepEqual(messages.filter((message) => !results.some(({ texts }) => texts[0].endsWith(message))), []);
  }));

Deno.test("a correct mod that resembles a mistake gets no message", () =>
  withCases({ a: CORRECT.map(([code]) => code) }, (play) => {
    const results = CORRECT.map(([code, ticks = 120], index) => {
      const { logs, warnings } = play(index, ticks);
      return { code, texts: [...logs.map(({ text }) => text), ...warnings] };
    });
    assert.deepEqual(results.filter(({ texts }) => texts.length > 0), []);
  }));

Deno.test("between two mods, the one that made the mistake gets the message", () => {
  // Mod a loads first, so it is the one that defines Ping.
  const cases = [
    [each("c.trigger(Ping());"), READER("Ping"), /^b In system "r": Ping is triggered and never sent/],
    [each("c.send(Ping());"), "mod.addObserver(Ping, () => {});", /^b In an observer of Ping: Ping is sent and never/],
    [READER("Ping"), each("c.trigger(Ping());"), /^b In system "s": Ping is triggered, but it has only readers/],
    [
      "mod.spawn(Mark());",
      each("q.each((e) => c.entity(e).insert(Agility()));", "queries: { q: query(withAll(Mark)) }"),
      /^b .*Agility/,
    ],
  ] as const;
  return withCases({ a: cases.map(([a]) => a), b: cases.map(([, b]) => b) }, (play) => {
    cases.forEach(([, , warning], index) => {
      const lines = play(index, 30).logs.map(({ mod, text }) => `${mod} ${text}`);
      assert.equal(lines.length, 1, lines.join("\n"));
      assert.match(lines[0], warning);
    });
  });
});

Deno.test("the checks of each tick change nothing in the world, and repeat exactly after a snapshot is restored", () =>
  withCases({ a: MISTAKES.map(([code]) => code) }, (play) => {
    const withoutChecks = ({ world }: Simulation) => {
      const core = coreOf(world);
      const [systems, unchecked] = core.schedules.save();
      const others = systems.filter(({ name }) => name !== "game/diagnostics");
      assert.equal(others.length, systems.length - 1);
      core.schedules.load([others, unchecked]);
    };
    const withDetour = (match: Simulation) => {
      const snapshot = match.world.snapshot();
      for (let tick = 0; tick < 25; tick++) match.step([tick === 2 ? maskOf("fire") : 0]);
      match.world.restore(snapshot);
    };
    for (let index = 0; index < MISTAKES.length; index += 5) {
      const [plain, unchecked, restored] = [undefined, withoutChecks, withDetour].map((it) => play(index, 25, it));
      assert.equal(unchecked.hash, plain.hash, MISTAKES[index][0]);
      assert.equal(restored.hash, plain.hash);
      // What is logged before the first tick is not repeated, since the snapshot comes after it.
      const inPlay = ({ logs }: Played) =>
        logs.filter(({ text }) => !text.includes("storage.set") && !text.includes("returns a wait"));
      assert.deepEqual(inPlay(restored), [...inPlay(plain), ...inPlay(plain)]);
    }
  }));

Deno.test("every event of the SDK is known to be triggered, or also sent", () => {
  const events = Object.values<unknown>(sdk).filter((it) => (it as typeof sdk.End).schema?.kind === "event");
  assert.deepEqual(new Set(events), new Set([...TRIGGERED_EVENTS, sdk.PlayerKilled]));
});

Deno.test("console.log shows the SDK's objects by what they stand for", () => {
  const shown = {
    "Velocity({ x: 1 })": 'Velocity {"x":1,"y":0,"angular":0}',
    "{ list: [Mark(), undefined], none: undefined }": '{"list":[Mark {},null]}',
    "children([Alive(), children(Mark())])": "related [[Alive {},related [[Mark {}]]]]",
    "Shield, [Ping], Add(Mark)": "component Shield { seconds: f64 } [event Ping {  }] Add(Mark)",
    "query(optional(read(Fish)), has(Mark), or(without(Item), changed(Body)))":
      "query(optional(read(Fish)), has(Mark), or(without(Item), changed(Body)))",
    "it.q": /^query \[\[\{"run":250,"jump":700,"gravity":1800\},\d+\],\[/,
    "it.q.get(fish)": /^\[\{"run":250,"jump":700,"gravity":1800\},\d+\]$/,
    "it": /^context \{"time":\{"tick":0,[^}]*\},"q":query \[.*\]\}$/,
    "mod, it.commands, it.world, it.commands.entity(fish)":
      /^\[mod\] \[commands\] \[world\] \[commands for entity \d+\]$/,
    "((a) => (a.self = a))({ n: 1 })": '{"n":1,"self":[circular]}',
    "[new Map([[1, NaN]]), new Set('a'), new Uint8Array(1), 1n, new Date(0), isNaN], { term: 1, data: [] }":
      '[[[1,"NaN"]],["a"],[0],"1","1970-01-01T00:00:00.000Z","[function isNaN]"] {"term":1,"data":[]}',
    "Array(200_000).fill([1])": /^\[\[1\],\[1\],.*cut at 4,000 characters\)$/,
  };
  const logging = Object.keys(shown).map((code) => `console.log(${code});`).join("");
  const code = `each(mod, (it) => { ${logging} }, { queries: { q: query(read(Agility)) } });`;
  return withCases({ a: [code] }, (play) => {
    const { logs } = play(0, 1);
    Object.values(shown).forEach((text, index) =>
      typeof text === "string" ? assert.equal(logs[index].text, text) : assert.match(logs[index].text, text)
    );
  });
});
