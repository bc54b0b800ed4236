/** Starts a server with hot reload and one small mod, and connects its host, for the inspector and hot reload tests. */
import { join } from "node:path";
import type { InspectorReport, LogLine } from "../../../engine/protocol/inspector.ts";
import type { FieldValue, InspectorRequest, Panel } from "../../../engine/protocol/inspector_requests.ts";
import type { ServerOptions } from "../../../runtime/server/mod.ts";
import { Client, serve } from "../server/client.ts";
import { modFiles, TANK, tiledMap } from "../server/fixtures.ts";

export const ENTITIES = { name: "entities", search: "", first: 0, count: 100 } as const;

const NO_COUNTDOWN = `mod.addSystem({ name: "rules", stage: "startup", resources: { rules: sdk.write(sdk.Rules) },
  run({ rules }) { rules.countdown = 0; rules.items = false; } });`;

/** The files of the mod "toy", in whose rounds there is no countdown and no item. `body` starts on line 3. */
export function toyFiles(body: string) {
  return modFiles("toy", `${body}\n${NO_COUNTDOWN}`);
}

/** Starts a server that watches the mod "toy". Its host is playing a round alone. */
export async function hostToy(body: string, options: ServerOptions = {}, files: Record<string, string> = {}) {
  await using stack = new AsyncDisposableStack();
  const all = { "map.json": tiledMap(TANK), ...toyFiles(body), ...files };
  const server = stack.use(await serve(all, { mods: ["toy"], watch: true, ...options }));
  const headers = options.hostKey ? { authorization: `Bearer ${options.hostKey}` } : undefined;
  const client = stack.use(await Client.join(server, "Hosta", "/ws", { headers }));
  await client.startWithoutBots();
  const reports = () => client.messages.flatMap((message) => message.type === "inspector" ? [message.report] : []);
  const state = (): InspectorReport => Object.assign({}, ...reports());
  const ask = (...requests: InspectorRequest[]) =>
    client.send(...requests.map((request) => ({ type: "inspect" as const, request })));
  const write = (name: string, text: string) => Deno.writeTextFileSync(join(server.folder, name), text);
  const until = <T>(test: (state: InspectorReport) => T) => client.until(() => test(state()));
  const running = stack.move();
  return {
    server,
    client,
    reports,
    state,
    ask,
    until,
    write,
    look: (panel: Panel = ENTITIES, outlines = false) => ask({ do: "look", panel, outlines }),
    log: () => reports().reduce<LogLine[]>((all, { log }) => [...log?.afresh ? [] : all, ...log?.lines ?? []], []),
    /** The value of a field of the selected entity. */
    field: (type: string, name: string): FieldValue | undefined =>
      state().selected?.values.find((it) => it.name === type)?.fields.find((it) => it.name === name)?.value,
    save: (body: string) => write("toy/main.ts", toyFiles(body)["toy/main.ts"]),
    faults: () => client.last("reload")?.faults ?? [],
    /** Stops the clock, and gives the tick that it stopped at. */
    async hold() {
      ask({ do: "hold", held: true });
      return (await until(({ time }) => time?.held ? time : undefined)).tick;
    },
    async seek(tick: number) {
      ask({ do: "seek", tick });
      await until(({ time }) => time?.tick === tick && time.goal === null && client.frame?.tick === tick);
    },
    [Symbol.asyncDispose]: () => running.disposeAsync(),
  };
}
