/**
 * The inspector's Usage tab: the fuel, time, memory and entities that each mod and routine uses, against the limits.
 */
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { UsageSample } from "../../engine/protocol/inspector.ts";
import { formatAmount, formatOwner } from "./format.ts";
import type { InspectorStore } from "./inspector_store.ts";
import { usageLevel, UsagePlot } from "./usage_plot.tsx";

/** The routine table averages this many samples, about two seconds, or its rows would change too fast to read. */
const AVERAGED_SAMPLES = 10;
const MAX_ROWS = 30;

type Measure = "fuel" | "ms" | "memory" | "entities";
type RoutineSample = UsageSample["routines"][number];

const MEASURES: Readonly<Record<Measure, readonly [title: string, format: (value: number) => string]>> = {
  fuel: ["Fuel a tick", (fuel) => formatAmount(Math.round(fuel))],
  ms: ["Time a tick", (ms) => `${ms.toFixed(ms < 10 ? 2 : 1)} ms`],
  memory: ["Memory", (bytes) => `${formatAmount(bytes / 2 ** 20)} MiB`],
  entities: ["Entities", formatAmount],
};

export function UsagePanel({ store }: { store: InspectorStore }): VNode {
  const [chosen, setChosen] = useState("");
  const samples = store.usage.value;
  const last = samples.at(-1);
  if (!last) return <p class="empty">Measuring…</p>;
  const mod = last.mods.some(({ id }) => id === chosen) ? chosen : "";
  // Each mod has limits of its own, but all share a tick's time.
  const valueOf = (sample: UsageSample, measure: Measure): number =>
    !mod && measure === "ms"
      ? sample.ms
      : Math.max(0, ...sample.mods.filter(({ id }) => !mod || id === mod).map((it) => it[measure]));
  const bucket = last.mods.find(({ id }) => id === mod)?.bucket;
  const routines = averaged(samples.slice(-AVERAGED_SAMPLES)).filter((routine) => !mod || routine.mod === mod);
  return (
    <>
      <div class="toolbar">
        <select aria-label="Mod" value={mod} onChange={(event) => setChosen(event.currentTarget.value)}>
          <option value="">Every mod</option>
          {last.mods.map(({ id }) => <option key={id} value={id}>{id}</option>)}
        </select>
        <span class="count">
          {bucket === undefined
            ? "The mod nearest each limit"
            : `${formatAmount(bucket)} of ${formatAmount(last.limits.bucket)} fuel saved`}
        </span>
      </div>
      <div class="scroller usage">
        <div class="plots">
          {(Object.keys(MEASURES) as Measure[]).map((measure) => (
            <UsagePlot
              key={measure}
              title={MEASURES[measure][0]}
              format={MEASURES[measure][1]}
              limit={last.limits[measure]}
              values={samples.map((sample) => valueOf(sample, measure))}
            />
          ))}
        </div>
        <RoutineTable routines={routines} limits={last.limits} />
        {!mod && <ModTable sample={last} choose={setChosen} />}
      </div>
    </>
  );
}

function RoutineTable(
  { routines, limits }: { routines: readonly RoutineSample[]; limits: UsageSample["limits"] },
): VNode {
  const [order, setOrder] = useState<"fuel" | "ms">("fuel");
  const sorted = routines.toSorted((a, b) => b[order] - a[order] || b.ms - a.ms).slice(0, MAX_ROWS);
  return (
    <table aria-label="By system">
      <thead>
        <tr>
          <th>By system, each tick</th>
          <th>Calls</th>
          {(["fuel", "ms"] as const).map((measure) => (
            <th key={measure} aria-sort={order === measure ? "descending" : undefined}>
              <button
                type="button"
                class="jump"
                onClick={() =>
                  setOrder(measure)}
              >
                {measure === "ms" ? "Time" : "Fuel"}
              </button>
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {sorted.map(({ mod, label, calls, fuel, ms }) => (
          <tr key={`${mod} ${label}`}>
            <th scope="row" title={`${label} of ${formatOwner(mod)}`}>
              {mod && <span class="tag">{mod}</span>} <bdi>{label.replace(/^system "(.*)"$/, "$1")}</bdi>
            </th>
            <td>{calls < 10 ? Number(calls.toFixed(2)) : formatAmount(calls)}</td>
            {mod
              ? <UsageCell measure="fuel" value={fuel} limits={limits} />
              : <td title="The game is not metered">–</td>}
            <UsageCell measure="ms" value={ms} limits={limits} />
          </tr>
        ))}
        {sorted.length === 0 && (
          <tr>
            <td colSpan={4} class="empty">Nothing has run lately.</td>
          </tr>
        )}
      </tbody>
    </table>
  );
}

function ModTable({ sample: { mods, limits }, choose }: { sample: UsageSample; choose: (id: string) => void }): VNode {
  return (
    <table aria-label="By mod">
      <thead>
        <tr>{["By mod", "Entities", "Fuel", "Memory"].map((title) => <th key={title}>{title}</th>)}</tr>
      </thead>
      <tbody>
        {mods.map((mod) => (
          <tr key={mod.id}>
            <th scope="row">
              <button type="button" class="jump" onClick={() => choose(mod.id)}>{mod.id}</button>
            </th>
            {(["entities", "fuel", "memory"] as const).map((measure) => (
              <UsageCell key={measure} measure={measure} value={mod[measure]} limits={limits} />
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

function UsageCell(
  { measure, value, limits }: { measure: Measure; value: number; limits: UsageSample["limits"] },
): VNode {
  const share = value / limits[measure];
  return (
    <td class="share" data-level={usageLevel(share)} style={{ "--share": `${Math.min(1, share) * 100}%` }}>
      {MEASURES[measure][1](value)}
    </td>
  );
}

function averaged(samples: readonly UsageSample[]): RoutineSample[] {
  const runs = Map.groupBy(samples.flatMap(({ routines }) => routines), ({ mod, label }) => `${mod} ${label}`);
  return Array.from(runs.values(), (all) => {
    const mean = (of: "calls" | "fuel" | "ms"): number => all.reduce((sum, it) => sum + it[of], 0) / samples.length;
    return { ...all[0], calls: mean("calls"), fuel: mean("fuel"), ms: mean("ms") };
  });
}
