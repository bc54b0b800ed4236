/** A small line chart of one measure in the inspector's Usage tab, with a line at its limit. */
import type { VNode } from "preact";
import { USAGE_SAMPLES } from "./inspector_store.ts";

const HEIGHT = 50;
/** The height of the limit's line, as a fraction of the chart's. The space above shows values over the limit. */
const LIMIT_AT = 0.85;

interface Props {
  title: string;
  /** Oldest first. */
  values: readonly number[];
  limit: number;
  format: (value: number) => string;
}

/** The vertical scale is a square root, so that values far below the limit are still visible. */
export function UsagePlot({ title, values, limit, format }: Props): VNode {
  const [now, peak] = [values.at(-1) ?? 0, Math.max(0, ...values)];
  const start = USAGE_SAMPLES - values.length;
  const heightOf = (value: number): number =>
    HEIGHT * (1 - Math.min(1, Math.sqrt(Math.max(0, value) / limit) * LIMIT_AT));
  const points = values.map((value, index) => `${start + index + 1},${heightOf(value).toFixed(1)}`).join(" ");
  return (
    <figure class="plot" aria-label={title} data-level={usageLevel(now / limit)}>
      <figcaption>
        <span>{title}</span>
        <b>{format(now)}</b>
      </figcaption>
      <svg viewBox={`0 0 ${USAGE_SAMPLES} ${HEIGHT}`} preserveAspectRatio="none" aria-hidden="true">
        <polygon points={`${start + 1},${HEIGHT} ${points} ${USAGE_SAMPLES},${HEIGHT}`} />
        <polyline points={points} />
        <line x2={USAGE_SAMPLES} y1={heightOf(limit)} y2={heightOf(limit)} />
      </svg>
      <p>
        <span>peak {format(peak)}</span>
        <span>limit {format(limit)}</span>
      </p>
    </figure>
  );
}

/** Classifies a fraction of a limit, which decides the colour that it is drawn in. */
export function usageLevel(share: number): "low" | "near" | "over" {
  return share >= 0.9 ? "over" : share >= 0.5 ? "near" : "low";
}
