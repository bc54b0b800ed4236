/** The animated "Rockpool" logo, as inline SVG. */
import type { VNode } from "preact";

/** Each letter is one thick stroke. The "oo" of "pool" is a pair of eyes, which are drawn separately. */
const LETTERS = [
  { path: "M4 100V2h24c42 0 42 54 0 54H5m26 0 31 44", x: 30, tilt: -5, tone: "rock" },
  { path: "M0 70a29 31 0 1 0 58 0 29 31 0 1 0-58 0", x: 126, tilt: 0, tone: "rock" },
  { path: "M48 46a29 31 0 1 0 0 48", x: 218, tilt: 5, tone: "rock" },
  { path: "M0 4v96m44-58L2 74m16-10 29 36", x: 304, tilt: -3, tone: "rock" },
  { path: "M0 42v92m0-64a29 31 0 1 0 58 0 29 31 0 1 0-58 0", x: 388, tilt: 4, tone: "pool" },
  { path: "M0 4v78q0 18 17 18", x: 662, tilt: 5, tone: "pool" },
];
const EYES = [{ x: 509, y: 62, radius: 45 }, { x: 595, y: 68, radius: 41 }];

export function Logo(): VNode {
  return (
    <svg class="logo" viewBox="-5 -50 720 225" role="img" aria-label="Rockpool">
      {LETTERS.map(({ path, x, tilt, tone }, index) => (
        <g key={x} class="logo-bob" style={{ "--beat": index < 5 ? index : 7 }}>
          <g class={`logo-letter logo-${tone}`} transform={`translate(${x}) rotate(${tilt} 25 60)`}>
            <path d={path} class="logo-ink" transform="translate(0 9)" />
            <path d={path} class="logo-ink" />
            <path d={path} class="logo-shade" />
            <path d={path} class="logo-face" transform="translate(-2 -3)" />
            <path d={path} class="logo-glint" transform="translate(-4 -5)" pathLength={100} />
          </g>
        </g>
      ))}
      {EYES.map(({ x, y, radius }, index) => (
        <g key={x} class="logo-bob" style={{ "--beat": 5 + index }}>
          <g class="logo-eye" transform={`translate(${x} ${y})`}>
            <circle r={radius + 7} cy={9} class="logo-pupil" />
            <circle r={radius + 7} class="logo-pupil" />
            <circle r={radius} class="logo-lid" />
            <circle r={radius - 12} class="logo-pupil" />
            <circle r={radius - 16} class="logo-white" />
            <g class="logo-gaze">
              <circle r={13} class="logo-pupil" />
              <circle r={4} cx={-4} cy={-5} class="logo-white" />
            </g>
          </g>
        </g>
      ))}
      <g class="logo-bubbles">
        <circle cx={570} cy={-6} r={9} />
        <circle cx={598} cy={-28} r={13} />
        <circle cx={560} cy={-36} r={5} />
      </g>
    </svg>
  );
}
